' Makes a report of the selected cells. Python words the questions and writes the workbook.
Option Explicit

' Returns what was done, or "" if the user cancelled.
Public Function Make(ByVal kind As String) As String
    Dim fixer As New ChemoLinkFixer
    Dim table As Variant, questions As Variant, answers() As Variant, lines As Variant
    Dim answer As String, index As Long
    table = SelectedTable()
    questions = TheServer.RunCommand("report_questions", kind, table)
    ReDim answers(0 To UBound(questions, 1))
    For index = 0 To UBound(answers)
        ' Not Excel's own InputBox, which may take "--pc 4" for a formula. Only Cancel gives a null pointer.
        answer = InputBox(questions(index, 0), CHEMO_TITLE)
        If StrPtr(answer) = 0 Then Exit Function
        answers(index) = answer
    Next index
    lines = TheServer.RunCommand("write_report", kind, table, TheMachine.DocumentsFolder() & "\Chemometrics", answers)
    fixer.Mend Workbooks.Open(lines(0, 0))
    Make = "The report is saved as " & lines(0, 0) & vbLf
    For index = 1 To UBound(lines, 1)
        Make = Make & vbLf & lines(index, 0)
    Next index
    Make = Make & fixer.Problems()
End Function

Private Function SelectedTable() As Variant
    Dim source As Range
    If TypeName(Selection) <> "Range" Then Err.Raise CHEMO_FAILURE, , "Select your table, with its header, first."
    Set source = Selection
    If source.CountLarge = 1 Then Set source = source.CurrentRegion
    If source.CountLarge = 1 Then Err.Raise CHEMO_FAILURE, , "Select your table, with its header, first."
    SelectedTable = TheBridge.CellsOf(source, "The selection")
End Function
