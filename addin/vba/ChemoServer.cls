' The one Python process of this Excel, reached through xlwings' DLL. It is never given a workbook.
Option Explicit

#If Win64 Then
    Private Const LINK_FILE As String = "chemometrics-xlwings64.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "chemometrics-xlwings64.dll" (ByRef Result As Variant, Optional ByVal Config As String = "", Optional ByVal mode As Long = 1) As Long
#Else
    Private Const LINK_FILE As String = "chemometrics-xlwings32.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "chemometrics-xlwings32.dll" (ByRef Result As Variant, Optional ByVal Config As String = "", Optional ByVal mode As Long = 1) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr

Private Const SERVER_MODULE As String = "chemometrics.hosts.excel.server"
Private Const REMEDY As String = " Press Install on the Chemometrics tab. If that does not help, run this at a command prompt: chemometrics doctor"

Private startCommand As String
Private startFailure As String

' request is the function's name, then its arguments.
Public Function Calculate(request As Variant) As Variant
    Calculate = Connection().CallUDF(SERVER_MODULE, "calculate", request)
End Function

' Runs one of the ribbon's commands. Returns its rows, or raises its reason.
Public Function RunCommand(ByVal commandName As String, ParamArray arguments() As Variant) As Variant
    Dim request() As Variant, index As Long
    Dim reply As New ChemoReply
    ReDim request(0 To UBound(arguments) + 1)
    request(0) = commandName
    For index = 0 To UBound(arguments)
        request(index + 1) = arguments(index)
    Next index
    reply.Receive Connection().CallUDF(SERVER_MODULE, "run_command", request)
    If reply.HasFailed() Then Err.Raise CHEMO_FAILURE, , reply.ReasonAt(0, 0)
    RunCommand = reply.Block()
End Function

' The next call reads the settings again, and tries again after a failed start.
Public Sub Forget()
    startCommand = ""
    startFailure = ""
End Sub

' A failed start can take minutes, so it is remembered and not repeated for every cell.
Private Function Connection() As Object
    Dim answer As Variant
    If startFailure <> "" Then Err.Raise CHEMO_FAILURE, , startFailure
    On Error GoTo Failed
    If startCommand = "" Then Prepare
    If XLPyDLLActivateAuto(answer, startCommand, 1) <> 0 Then
        Err.Raise CHEMO_FAILURE, , "Python did not start; see " & TheMachine.HomeFolder() & "\server.log. " & answer
    End If
    Set Connection = answer
    Exit Function
Failed:
    startFailure = Err.Description & REMEDY
    Err.Raise CHEMO_FAILURE, , startFailure
End Function

Private Sub Prepare()
    Dim python As String, starter As String, link As String
    python = TheMachine.RecordedPython()
    If python = "" Then Err.Raise CHEMO_FAILURE, , "The add-in is not installed for this user."
    starter = TheMachine.HomeFolder() & "\start_server.py"
    link = TheMachine.HomeFolder() & "\" & LINK_FILE
    Require python
    Require starter
    Require link
    ' Once loaded by its full path, the DLL is what the Declare above finds: no folder is searched.
    If LoadLibraryW(StrPtr(link)) = 0 Then Err.Raise CHEMO_FAILURE, , "Windows did not let Excel load " & link & "."
    startCommand = TheMachine.Quoted(TheMachine.PlainPath(python)) & " -E " & _
        TheMachine.Quoted(TheMachine.PlainPath(starter)) & " $(CLSID)"
End Sub

Private Sub Require(ByVal path As String)
    If Not TheMachine.HasFile(path) Then Err.Raise CHEMO_FAILURE, , path & " is missing."
End Sub
