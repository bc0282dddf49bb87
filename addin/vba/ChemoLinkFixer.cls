' A workbook stores the full path of the add-in that it was saved with. This points it at ours.
Option Explicit

Private Const MOST_LISTED As Long = 10

Private linksChanged As Long
Private formulasEntered As Long
Private problemCount As Long
Private listed As String

Public Sub Mend(ByVal book As Workbook)
    Dim calculation As Long, failure As String, page As Worksheet
    calculation = Application.Calculation
    On Error GoTo Failed
    Application.Calculation = xlCalculationManual
    ChangeLinks book
    ' Until it is calculated, a formula that Excel cannot resolve shows its stored value.
    Application.CalculateFull
    MendNames book
    For Each page In book.Worksheets
        MendSheet page
    Next page
    If formulasEntered > 0 Then Application.CalculateFull
    Application.Calculation = calculation
    Exit Sub
Failed:
    failure = Err.Description
    Application.Calculation = calculation
    Err.Raise CHEMO_FAILURE, , failure
End Sub

Public Function Report() As String
    Report = "Changed " & linksChanged & " link(s) and entered " & formulasEntered & " formula(s) again." & vbLf & Problems()
End Function

Public Function Problems() As String
    If problemCount > 0 Then Problems = vbLf & problemCount & " could not be mended:" & listed
End Function

Private Sub NoteProblem(ByVal problem As String)
    problemCount = problemCount + 1
    If problemCount <= MOST_LISTED Then listed = listed & vbLf & problem
End Sub

Private Sub ChangeLinks(ByVal book As Workbook)
    Dim links As Variant, link As Variant, path As String
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Sub
    For Each link In links
        path = "\" & LCase$(Replace(link, "/", "\"))
        If path Like "*\chemometrics.xla" Or path Like "*\chemometrics.xlam" Then
            If StrComp(link, ThisWorkbook.FullName, vbTextCompare) <> 0 Then ChangeOneLink book, link
        End If
    Next link
End Sub

Private Sub ChangeOneLink(ByVal book As Workbook, ByVal link As String)
    On Error GoTo Failed
    book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
    linksChanged = linksChanged + 1
    Exit Sub
Failed:
    NoteProblem link & ": " & Err.Description
End Sub

Private Function HasPrefix(ByVal formula As String) As Boolean
    HasPrefix = InStr(1, formula, "chemometrics", vbTextCompare) > 0 Or InStr(1, formula, "_xludf.", vbTextCompare) > 0
End Function

' "" if the formula calls none of our functions.
Private Function WithoutPrefixes(ByVal formula As String) As String
    Dim answer As Variant
    answer = TheServer.RunCommand("plain_formula", formula)
    WithoutPrefixes = answer(0, 0)
End Function

Private Sub MendNames(ByVal book As Workbook)
    Dim defined As Object, plain As String
    For Each defined In book.Names
        If HasPrefix(defined.RefersTo) Then
            plain = WithoutPrefixes(defined.RefersTo)
            If plain <> "" And plain <> defined.RefersTo Then
                defined.RefersTo = plain
                formulasEntered = formulasEntered + 1
            End If
        End If
    Next defined
End Sub

Private Sub MendSheet(ByVal page As Worksheet)
    Dim formulas As Range, cell As Range
    If page.ProtectContents Then
        NoteProblem page.Name & " is protected, so its formulas were not checked."
        Exit Sub
    End If
    On Error Resume Next
    Set formulas = page.UsedRange.SpecialCells(xlCellTypeFormulas)
    On Error GoTo 0
    If formulas Is Nothing Then Exit Sub
    For Each cell In formulas.Cells
        If Not cell.HasArray Then
            MendCell cell
        ElseIf cell.Address = cell.CurrentArray.Cells(1, 1).Address Then
            MendCell cell
        End If
    Next cell
End Sub

Private Sub MendCell(ByVal cell As Range)
    Dim formula As String, plain As String, unresolved As Boolean
    If IsError(cell.Value2) Then unresolved = (CStr(cell.Value2) = CStr(CVErr(xlErrName)))
    If Not unresolved And Not HasPrefix(cell.Formula) Then Exit Sub
    formula = SpillingFormula(cell)
    If formula = "" Then formula = cell.Formula
    plain = WithoutPrefixes(formula)
    If plain <> "" And (unresolved Or plain <> formula) Then EnterAgain cell, plain
End Sub

' "" in an Excel that cannot spill. In one that can, setting Formula would cut a result to one cell.
Private Function SpillingFormula(ByVal anyVersion As Object) As String
    On Error Resume Next
    SpillingFormula = anyVersion.Formula2
End Function

Private Sub EnterAgain(ByVal anyVersion As Object, ByVal formula As String)
    Dim spills As Boolean
    On Error Resume Next
    spills = anyVersion.HasSpill
    On Error GoTo Failed
    If anyVersion.HasArray And Not spills Then
        anyVersion.CurrentArray.FormulaArray = formula
    ElseIf SpillingFormula(anyVersion) <> "" Then
        anyVersion.Formula2 = formula
    Else
        anyVersion.Formula = formula
    End If
    formulasEntered = formulasEntered + 1
    Exit Sub
Failed:
    NoteProblem anyVersion.Worksheet.Name & "!" & anyVersion.Address(False, False) & ": " & Err.Description
End Sub
