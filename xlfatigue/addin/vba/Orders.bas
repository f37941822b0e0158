Option Explicit
Option Private Module
' Carries out the orders of a button's work, which is in Python: see buttons/orders.py.
' A cell can call any function, even a private one, so all that acts here is a Sub.

Private Const CAPTION_TEXT As String = "xlfatigue"
Private Const PYTHON_SIDE As String = "xlfatigue.addin.buttons"

' No formula can supply this type.
Private Type Exchange
    Home As Workbook ' the active workbook, or Nothing
    Subject As Workbook ' the same, until an order makes a new one
    Reply As String
    Failure As String
End Type

Public Sub RunButton(ByVal button As String, ByVal tag As String)
    Dim python As DllReply, turn As Exchange, order As Variant
    On Error GoTo Failed
    Set turn.Home = Application.ActiveWorkbook
    Set turn.Subject = turn.Home
    ConnectToPython python
    order = Split(python.Content.CallUDF(PYTHON_SIDE, "begin", Array(button, tag)), Chr$(31))
    Do Until order(0) = "done"
        CarryOut turn, order(0), order(1), order(2)
        order = Split(python.Content.CallUDF(PYTHON_SIDE, "resume", Array(turn.Reply, turn.Failure)), Chr$(31))
    Loop
    Exit Sub
Failed:
    MsgBox Err.Description, vbExclamation, CAPTION_TEXT
End Sub

Private Sub CarryOut(ByRef turn As Exchange, ByVal verb As String, ByVal first As String, ByVal second As String)
    Dim picked As Variant, book As Workbook, sheet As Worksheet
    turn.Reply = ""
    turn.Failure = ""
    On Error GoTo Failed
    Select Case verb
        Case "message"
            turn.Reply = CStr(MsgBox(first, CLng(second), CAPTION_TEXT))
        Case "input"
            turn.Reply = InputBox(first, CAPTION_TEXT, second)
        Case "pick"
            picked = Application.GetOpenFilename(first, 1, second, , True)
            If IsArray(picked) Then turn.Reply = Join(picked, vbLf)
        Case "name"
            picked = Application.GetSaveAsFilename(first, second, 1, "Share a copy")
            If VarType(picked) = vbString Then turn.Reply = picked
        Case "books"
            For Each book In Application.Workbooks
                turn.Reply = turn.Reply & Join(Array(book.Name, book.Path, CLng(book.FileFormat), _
                    CLng(book.Saved), CLng(book Is turn.Subject)), vbTab) & vbLf
            Next
        Case "copy"
            turn.Subject.SaveCopyAs first
        Case "new"
            Set turn.Subject = Application.Workbooks.Add(first)
            Mend turn.Subject
        Case "open" ' as a user would, so that only Excel's events can mend it
            Set turn.Subject = Application.Workbooks.Open(first)
        Case "set"
            turn.Subject.Names(first).RefersToRange.Value = Val(second)
            Application.Calculate
        Case "get" ' Str writes a point in every locale
            turn.Reply = Str$(turn.Subject.Names(first).RefersToRange.Value2)
        Case "close" ' only ever a workbook that an order made
            If Not turn.Subject Is turn.Home Then turn.Subject.Close False
            Set turn.Subject = turn.Home
        Case "write"
            Set sheet = turn.Home.Worksheets(Split(first, "!")(0))
            sheet.Range(Split(first, "!")(1)).Value = second
            sheet.Calculate
    End Select
    Exit Sub
Failed:
    turn.Failure = "Excel reports error " & Err.Number & ": " & Err.Description
End Sub
