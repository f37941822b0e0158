Option Explicit
Option Private Module
' From a worksheet function's arguments to Python, and from Python's answer to cell values.

' A range with more rows or columns than this is cut off where its sheet's cells end.
Private Const CLIP_ABOVE As Long = 1000
Private Const OVERFLOW As Long = 6

Public Function CallFunction(ByVal functionName As String, ByVal args As Variant) As Variant
    If InFunctionWizard() Or AnyUncalculated(args) Then
        CallFunction = CVErr(xlErrNA)
    Else
        CallFunction = WithErrorValues(Answer(functionName, args))
    End If
End Function

' Python's result, in which a refusal is the text "#NUM! reason".
Private Function Answer(ByVal functionName As String, ByVal args As Variant) As Variant
    Dim isWhy As Boolean
    isWhy = (functionName = "XF_WHY")
    On Error GoTo Failed
    Answer = AskPython(functionName, PlainArguments(args, isWhy))
    Exit Function
Failed:
    Answer = Left$(Replace(Replace(Err.Description, vbCr, ""), vbLf, " "), 240)
    If Err.Number = OVERFLOW Then Answer = "a large number is formatted as a date or currency: format it as a number"
    If Not isWhy Then Answer = "#VALUE! " & Answer
End Function

' A new array is filled, since assigning to an element that holds a Range may write to its cells.
Private Function PlainArguments(ByVal args As Variant, ByVal everyError As Boolean) As Variant
    Dim plain() As Variant, i As Long, rowLimit As Long, columnLimit As Long, area As Range
    If UBound(args) < LBound(args) Then
        PlainArguments = Array()
        Exit Function
    End If
    ReDim plain(LBound(args) To UBound(args))
    FindLimits args, rowLimit, columnLimit
    For i = LBound(args) To UBound(args)
        If IsObject(args(i)) Then
            Set area = args(i)
            If area.Areas.Count > 1 Then Err.Raise vbObjectError + 513, , "a range has several areas: select one block"
            Set area = area.Resize(Least(area.Rows.Count, rowLimit), Least(area.Columns.Count, columnLimit))
            plain(i) = PlainValues(area, everyError)
        ElseIf IsMissing(args(i)) Then ' which VBA also counts as an error
            plain(i) = Empty
        ElseIf IsArray(args(i)) Or IsError(args(i)) Then
            plain(i) = WithNestedReasons(args(i))
        Else
            plain(i) = args(i)
        End If
    Next
    PlainArguments = plain
End Function

' All ranges of a call keep their first cell and share one limit, so that pairs stay aligned.
' It is at least 2, because a single cell means something else than a column with one entry.
Private Sub FindLimits(ByRef args As Variant, ByRef rowLimit As Long, ByRef columnLimit As Long)
    Dim i As Long, area As Range, used As Range, height As Long, breadth As Long
    rowLimit = 2
    columnLimit = 2
    For i = LBound(args) To UBound(args)
        If IsObject(args(i)) Then
            Set area = args(i)
            height = area.Rows.Count
            breadth = area.Columns.Count
            If height > CLIP_ABOVE Or breadth > CLIP_ABOVE Then Set used = area.Worksheet.UsedRange
            If height > CLIP_ABOVE Then height = used.Row + used.Rows.Count - area.Row
            If breadth > CLIP_ABOVE Then breadth = used.Column + used.Columns.Count - area.Column
            If height > rowLimit Then rowLimit = height
            If breadth > columnLimit Then columnLimit = breadth
        End If
    Next
End Sub

' Value keeps dates as dates but rounds currency to four places; Value2 does neither.
' A refusal quotes only the first error in a range, so only that one needs its reason.
Private Function PlainValues(ByVal area As Range, ByVal everyError As Boolean) As Variant
    Dim table As Variant, r As Long, c As Long, traced As Boolean
    table = AsTable(area.Value)
    For r = 1 To UBound(table, 1)
        For c = 1 To UBound(table, 2)
            If VarType(table(r, c)) = vbCurrency Then
                table(r, c) = area.Cells(r, c).Value2
            ElseIf IsError(table(r, c)) And (everyError Or Not traced) Then
                table(r, c) = WithCellReason(area.Cells(r, c), table(r, c), 0)
                traced = True
            End If
        Next
    Next
    PlainValues = table
End Function

Private Function WithErrorValues(ByVal result As Variant) As Variant
    Dim table As Variant, r As Long, c As Long, refused As Boolean
    table = AsTable(result)
    For r = 1 To UBound(table, 1)
        For c = 1 To UBound(table, 2)
            table(r, c) = AsCellValue(table(r, c))
            If IsError(table(r, c)) Then refused = True
        Next
    Next
    If refused Then RememberReasons AsTable(result)
    If IsArray(result) Then WithErrorValues = table Else WithErrorValues = table(1, 1)
End Function

Public Function AsCellValue(ByVal item As Variant) As Variant
    AsCellValue = item
    If VarType(item) <> vbString Then Exit Function
    Select Case Left$(item, InStr(item & " ", " ") - 1)
        Case "#NUM!": AsCellValue = CVErr(xlErrNum)
        Case "#VALUE!": AsCellValue = CVErr(xlErrValue)
        Case "#N/A": AsCellValue = CVErr(xlErrNA)
    End Select
End Function

' A value, a row or a block as an array of rows and columns that count from 1.
Public Function AsTable(ByVal values As Variant) As Variant
    Dim table() As Variant, item As Variant, height As Long, breadth As Long, i As Long
    If Not IsArray(values) Then values = Array(values)
    height = 1
    breadth = UBound(values, 1) - LBound(values, 1) + 1
    If IsBlock(values) Then
        height = breadth
        breadth = UBound(values, 2) - LBound(values, 2) + 1
    End If
    ReDim table(1 To height, 1 To breadth)
    For Each item In values ' column by column
        table(i Mod height + 1, i \ height + 1) = item
        i = i + 1
    Next
    AsTable = table
End Function

Private Function IsBlock(ByRef values As Variant) As Boolean
    On Error Resume Next
    IsBlock = UBound(values, 2) >= LBound(values, 2)
    Err.Clear
End Function

' Excel may call before it has calculated a cell, which then reads as empty, and calls again after.
' It works from the top down, so a range that is half done shows it in its last cell.
Private Function AnyUncalculated(ByRef args As Variant) As Boolean
    Dim i As Long, area As Range, rowLimit As Long, columnLimit As Long
    FindLimits args, rowLimit, columnLimit
    For i = LBound(args) To UBound(args)
        If IsObject(args(i)) Then
            Set area = args(i)
            If IsUncalculated(area.Cells(1, 1)) Then AnyUncalculated = True
            Set area = area.Cells(Least(area.Rows.Count, rowLimit), Least(area.Columns.Count, columnLimit))
            If IsUncalculated(area) Then AnyUncalculated = True
        End If
    Next
End Function

Private Function IsUncalculated(ByVal cell As Range) As Boolean
    IsUncalculated = IsEmpty(cell.Value2) And cell.HasFormula
End Function

' The usual test, for a disabled toolbar, also holds while a workbook opens and would leave wrong
' values in cells. The wizard need not be the active window, as when a range is being picked.
Private Function InFunctionWizard() As Boolean
    Dim dialog As LongPtr
    dialog = FindWindowExA(0, 0, 0, 0)
    Do Until dialog = 0
        If GetWindowThreadProcessId(dialog, 0) = GetCurrentThreadId() Then
            If IsWizard(dialog) Then InFunctionWizard = True
        End If
        dialog = FindWindowExA(0, dialog, 0, 0)
    Loop
End Function

' Of Excel's own dialogs, only the wizard has five edit boxes and one scroll bar.
Private Function IsWizard(ByVal dialog As LongPtr) As Boolean
    If IsWindowVisible(dialog) = 0 Then Exit Function
    If Not (ClassOf(dialog) Like "bosa_sdm_xl*") Then Exit Function
    IsWizard = CountControls(dialog, "edtbx") = 5 And CountControls(dialog, "scrollbar") = 1
End Function

' At any depth.
Private Function CountControls(ByVal owner As LongPtr, ByVal kind As String) As Long
    Dim control As LongPtr, total As Long
    control = FindWindowExA(owner, 0, 0, 0)
    Do Until control = 0
        If ClassOf(control) = kind Then total = total + 1
        total = total + CountControls(control, kind)
        control = FindWindowExA(owner, control, 0, 0)
    Loop
    CountControls = total
End Function

Private Function ClassOf(ByVal handle As LongPtr) As String
    Dim kind As String, size As Long
    kind = String$(32, vbNullChar)
    size = GetClassNameA(handle, kind, Len(kind))
    ClassOf = LCase$(Left$(kind, size))
End Function

Public Function Least(ByVal a As Long, ByVal b As Long) As Long
    If a < b Then Least = a Else Least = b
End Function
