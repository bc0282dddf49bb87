Option Explicit

Private Sub Workbook_Open()
    Dim registry As New ChemoFunctionHelp
    registry.RegisterAll
End Sub
