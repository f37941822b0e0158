Option Explicit
Option Private Module
' Binds a workbook's XF_ formulas to this add-in. Excel saves them with the path of the add-in
' that calculated them, and a generated workbook has them with no path at all.

' The names of workbooks that have opened and have not been active yet, each between slashes.
Private waiting As String

' While a workbook leaves Protected View, calls into Excel can fail until it is activated. An
' error that got out of an event's handler would also end the listening to events.
Public Sub NoteOpened(ByVal book As Workbook)
    On Error Resume Next
    waiting = waiting & "/" & book.Name & "/"
End Sub

Public Sub MendIfJustOpened(ByVal book As Workbook)
    Dim entry As String
    On Error GoTo Failed ' it then waits for its next activation
    entry = "/" & book.Name & "/"
    If InStr(waiting, entry) = 0 Then Exit Sub
    If LooksLikeOurs(book) Then Mend book
    waiting = Replace(waiting, entry, "")
Failed:
End Sub

Public Sub Mend(ByVal book As Workbook)
    Dim calculation As Long, cancelKey As Long, events As Boolean, alerts As Boolean, saved As Boolean
    Dim callers As Collection, unlocked As Collection, entry As Variant, stuck As String
    If book.IsAddin Then Exit Sub
    Set callers = CellsThatCall(book)
    If Not NeedsMending(book, callers) Then Exit Sub
    If Not PythonAnswers(book) Then Exit Sub
    calculation = Application.Calculation
    cancelKey = Application.EnableCancelKey
    events = Application.EnableEvents
    alerts = Application.DisplayAlerts
    saved = book.Saved

    On Error Resume Next ' whatever fails, protection and settings must be put back
    Application.EnableCancelKey = xlDisabled ' Esc would end the macro halfway
    Application.Calculation = xlCalculationManual
    Application.EnableEvents = False
    Application.DisplayAlerts = False
    Set unlocked = LiftProtection(book)
    For Each entry In LinksToOtherCopies(book)
        book.ChangeLink entry, ThisWorkbook.FullName, xlLinkTypeExcelLinks
    Next
    ' ChangeLink does nothing while any sheet is protected, and nothing for bare names.
    If NeedsMending(book, callers) Then stuck = EnterAllAgain(callers, LinksToOtherCopies(book))
    For Each entry In unlocked
        RestoreProtection entry(0), entry(1), entry(2), entry(3)
    Next
    Application.DisplayAlerts = alerts
    Application.EnableEvents = events
    Application.Calculation = calculation
    Application.EnableCancelKey = cancelKey
    book.Saved = saved
    If stuck <> "" Then
        MsgBox "The XF_ formula in " & stuck & " could not be linked to this add-in. Unprotect the sheet and " & _
            "press Recalculate on the xlfatigue tab, or enter the formula again.", vbExclamation, "xlfatigue"
    End If
End Sub

' Mending calculates every XF_ formula, which with no Python would wipe the saved results.
Private Function PythonAnswers(ByVal book As Workbook) As Boolean
    Dim python As DllReply
    On Error GoTo Failed
    ConnectToPython python
    PythonAnswers = True
    Exit Function
Failed:
    MsgBox book.Name & " is left as it was saved, and its XF_ results will not follow an edit." & _
        vbLf & vbLf & Err.Description, vbExclamation, "xlfatigue"
End Function

' CalculateFull would do this to every open workbook, whoever's it is.
Public Sub Recalculate(ByVal book As Workbook)
    Dim sheet As Worksheet, calculation As Long, cancelKey As Long
    If LinksToAddin(book).Count + CellsThatCall(book).Count = 0 Then Exit Sub
    If Not PythonAnswers(book) Then Exit Sub
    calculation = Application.Calculation
    cancelKey = Application.EnableCancelKey
    On Error Resume Next ' whatever fails, the settings must be put back
    Application.EnableCancelKey = xlDisabled
    ' In automatic mode each sheet would be calculated as it is marked, and again after the next.
    Application.Calculation = xlCalculationManual
    Mend book
    For Each sheet In book.Worksheets
        If sheet.EnableCalculation Then ' switching it off and on marks every formula as out of date
            sheet.EnableCalculation = False
            sheet.EnableCalculation = True
        End If
    Next
    Application.Calculate
    Application.Calculation = calculation
    Application.EnableCancelKey = cancelKey
End Sub

Private Function NeedsMending(ByVal book As Workbook, ByVal callers As Collection) As Boolean
    Dim cell As Variant, linked As Boolean
    NeedsMending = True
    If LinksToOtherCopies(book).Count > 0 Then Exit Function
    linked = LinksToAddin(book).Count > 0
    For Each cell In callers
        If Not linked Then Exit Function
        If CStr(cell.Value2) = CStr(CVErr(xlErrName)) Then Exit Function
    Next
    NeedsMending = False
End Function

Private Function LinksToOtherCopies(ByVal book As Workbook) As Collection
    Dim link As Variant, found As New Collection
    For Each link In LinksToAddin(book)
        If LCase$(link) <> LCase$(ThisWorkbook.FullName) Then found.Add link
    Next
    Set LinksToOtherCopies = found
End Function

' Returns the first cell that could not be entered, or "".
Private Function EnterAllAgain(ByVal callers As Collection, ByVal others As Collection) As String
    Dim cell As Variant, stuck As String
    On Error Resume Next
    For Each cell In callers
        Err.Clear
        EnterAgain cell, others
        If Err.Number <> 0 And stuck = "" Then stuck = Place(cell)
    Next
    EnterAllAgain = stuck
End Function

Private Sub EnterAgain(ByVal cell As Object, ByVal others As Collection)
    If cell.HasArray Then
        cell.CurrentArray.FormulaArray = WithoutPaths(cell.FormulaArray, others)
    ElseIf HasSpills(cell) Then
        cell.Formula2 = WithoutPaths(cell.Formula2, others) ' Formula would stop it from spilling
    Else
        cell.Formula = WithoutPaths(cell.Formula, others)
    End If
End Sub

Private Function HasSpills(ByVal cell As Object) As Boolean
    On Error Resume Next
    HasSpills = Len(cell.Formula2) > 0
    Err.Clear
End Function

Private Function WithoutPaths(ByVal text As String, ByVal others As Collection) As String
    Dim parts As Variant, link As Variant, i As Long
    parts = Split(text, """")
    For i = 0 To UBound(parts) Step 2 ' the other parts are text in quotes
        For Each link In others
            parts(i) = Replace(parts(i), "'" & Replace(link, "'", "''") & "'!", "", 1, -1, vbTextCompare)
        Next
    Next
    WithoutPaths = Join(parts, """")
End Function

' Only protection without a password is lifted.
Private Function LiftProtection(ByVal book As Workbook) As Collection
    Dim sheet As Worksheet, state As Variant, lifted As New Collection
    On Error Resume Next
    For Each sheet In book.Worksheets
        If sheet.ProtectContents Then
            state = Array(sheet, sheet.ProtectDrawingObjects, sheet.ProtectScenarios, sheet.ProtectionMode)
            sheet.Unprotect ""
            If Not sheet.ProtectContents Then lifted.Add state
        End If
    Next
    Set LiftProtection = lifted
End Function

Private Sub RestoreProtection(ByVal sheet As Worksheet, ByVal drawings As Boolean, ByVal scenarios As Boolean, ByVal usersOnly As Boolean)
    With sheet.Protection
        sheet.Protect , drawings, True, scenarios, usersOnly, _
            .AllowFormattingCells, .AllowFormattingColumns, .AllowFormattingRows, _
            .AllowInsertingColumns, .AllowInsertingRows, .AllowInsertingHyperlinks, _
            .AllowDeletingColumns, .AllowDeletingRows, .AllowSorting, .AllowFiltering, .AllowUsingPivotTables
    End With
End Sub
