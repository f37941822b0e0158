Option Explicit
Option Private Module
' The ribbon's buttons. A tag is a template's name, or a file's path from the add-in's folder.

Public Sub OnNewWorkbook(ByVal button As Object)
    OpenCopy button.Tag, False
End Sub

Public Sub OnNewEmpty(ByVal button As Object)
    AllowAnotherStart
    RunButton "empty", button.Tag
End Sub

Public Sub OnSelfTest(ByVal button As Object)
    OpenCopy button.Tag, True
End Sub

Public Sub OnImport(ByVal button As Object)
    AllowAnotherStart
    RunButton "import", button.Tag
End Sub

Public Sub OnShare(ByVal button As Object)
    AllowAnotherStart
    RunButton "share", ""
End Sub

Public Sub OnHelp(ByVal button As Object)
    On Error GoTo Failed
    ThisWorkbook.FollowHyperlink ThisWorkbook.Path & "\" & button.Tag
    Exit Sub
Failed:
    ReportMissing button.Tag, Err.Description
End Sub

Public Sub OnRecalculate(ByVal button As Object)
    AllowAnotherStart
    ThisWorkbook.ListenToExcel
    On Error GoTo Failed
    If Not Application.ActiveWorkbook Is Nothing Then Recalculate Application.ActiveWorkbook
    Exit Sub
Failed:
    MsgBox "Cannot recalculate: " & Err.Description, vbExclamation, "xlfatigue"
End Sub

Private Sub OpenCopy(ByVal file As String, ByVal isSelfTest As Boolean)
    Dim book As Workbook
    AllowAnotherStart
    On Error GoTo Failed
    Set book = Application.Workbooks.Add(ThisWorkbook.Path & "\" & file)
    Mend book
    If isSelfTest And book Is Application.ActiveWorkbook Then RunButton "selftest", ""
    Exit Sub
Failed:
    ReportMissing file, Err.Description
End Sub

Private Sub ReportMissing(ByVal file As String, ByVal reason As String)
    MsgBox "Cannot open " & ThisWorkbook.Path & "\" & file & ". If it is missing, install xlfatigue again." & _
        vbLf & vbLf & reason, vbExclamation, "xlfatigue"
End Sub
