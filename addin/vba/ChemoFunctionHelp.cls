' Gives Insert Function the help of each function and argument. The functions work without it.
Option Explicit

Private functionName As String
Private summary As String
Private arguments() As String
Private argumentCount As Long
Private unhidden As Boolean

Public Sub RegisterAll()
    On Error Resume Next
    ChemoDescribeAll Me
    If unhidden Then ThisWorkbook.IsAddin = True
    ThisWorkbook.Saved = True
End Sub

Public Sub Begin(ByVal newName As String, ByVal help As String)
    functionName = newName
    summary = help
    argumentCount = 0
End Sub

Public Sub AddArgument(ByVal help As String)
    argumentCount = argumentCount + 1
    ReDim Preserve arguments(1 To argumentCount)
    arguments(argumentCount) = help
End Sub

' Excel refuses to describe the macros of a hidden workbook when no other is open.
Public Sub Finish()
    If Registered() Or unhidden Then Exit Sub
    unhidden = True
    ThisWorkbook.IsAddin = False
    Registered
End Sub

Private Function Registered() As Boolean
    Dim macro As String
    macro = "'" & ThisWorkbook.Name & "'!" & functionName
    On Error GoTo Failed
    If argumentCount = 0 Then
        Application.MacroOptions Macro:=macro, Description:=summary, Category:=CHEMO_TITLE
    Else
        Application.MacroOptions Macro:=macro, Description:=summary, Category:=CHEMO_TITLE, ArgumentDescriptions:=arguments
    End If
    Registered = True
Failed:
End Function
