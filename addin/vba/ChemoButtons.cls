' What the ribbon's buttons do. Only this class, ChemoInstaller and ChemoReporter show dialogs.
Option Explicit

Private Const DIALOG_LENGTH As Long = 1000

Public Sub Press(ByVal buttonId As String)
    On Error GoTo Failed
    TheServer.Forget
    Select Case buttonId
        Case "ChemoInstall": Install
        Case "ChemoOpenDemo": OpenDemo
        Case "ChemoPca": MakeReport "pca"
        Case "ChemoPls": MakeReport "pls"
        Case "ChemoOpls": MakeReport "opls"
        Case "ChemoSimca": MakeReport "simca"
        Case "ChemoControl": MakeReport "control"
        Case "ChemoCapability": MakeReport "capability"
        Case "ChemoExplainError": ExplainError
        Case "ChemoFixLinks": FixLinks
        Case "ChemoHelp": ShowHelp
    End Select
    Exit Sub
Failed:
    Tell Err.Description, vbExclamation
End Sub

Private Sub Install()
    Dim installer As New ChemoInstaller
    Dim report As String
    report = installer.Install()
    If Not ActiveWorkbook Is Nothing Then
        Application.CalculateFull
        report = report & vbLf & "Recalculated the open workbooks. If a cell shows #NAME?, press Fix Links."
    End If
    Tell report, vbInformation
End Sub

Private Sub OpenDemo()
    Dim fixer As New ChemoLinkFixer
    Dim folder As String, paths As Variant
    folder = TheMachine.DocumentsFolder() & "\Chemometrics"
    paths = TheServer.RunCommand("write_demos", folder)
    fixer.Mend Workbooks.Open(paths(0, 0))
    Tell "This demo and the others are in " & folder & "." & vbLf & fixer.Problems(), vbInformation
End Sub

Private Sub MakeReport(ByVal kind As String)
    Dim reporter As New ChemoReporter
    Dim account As String
    account = reporter.Make(kind)
    If account <> "" Then Tell account, vbInformation
End Sub

Private Sub ExplainError()
    Dim explainer As New ChemoExplainer
    If TypeName(Selection) <> "Range" Then Err.Raise CHEMO_FAILURE, , "Select a cell that shows an error first."
    Tell explainer.Explanation(ActiveCell), vbInformation
End Sub

Private Sub FixLinks()
    Dim fixer As New ChemoLinkFixer
    If ActiveWorkbook Is Nothing Then Err.Raise CHEMO_FAILURE, , "Open the workbook to be mended first."
    fixer.Mend ActiveWorkbook
    Tell fixer.Report(), vbInformation
End Sub

Private Sub ShowHelp()
    Dim paths As Variant
    paths = TheServer.RunCommand("write_help", TheMachine.HomeFolder())
    TheMachine.OpenDocument paths(0, 0)
End Sub

' A dialog cuts long text off without a sign, so it gets several.
Private Sub Tell(ByVal message As String, ByVal icon As Long)
    Do While Len(message) > DIALOG_LENGTH
        If MsgBox(Left$(message, DIALOG_LENGTH) & "...", icon + vbOKCancel, CHEMO_TITLE) = vbCancel Then Exit Sub
        message = Mid$(message, DIALOG_LENGTH + 1)
    Loop
    MsgBox message, icon, CHEMO_TITLE
End Sub
