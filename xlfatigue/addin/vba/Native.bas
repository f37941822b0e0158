Option Explicit
Option Private Module
' Everything that the add-in calls outside Excel.

' The COM server, Nothing or a message. The DLL sees a plain Variant, but no formula can supply
' this type, so a workbook cannot call the DLL with a command of its own.
Public Type DllReply
    Content As Variant
End Type

#If Win64 Then
Public Const DLL_NAME As String = "{dll64}"
Public Declare PtrSafe Function XLPyDLLActivateAuto Lib "{dll64}" (ByRef reply As DllReply, ByVal commandLine As String, ByVal mode As Long) As Long
#Else
Public Const DLL_NAME As String = "{dll32}"
Public Declare PtrSafe Function XLPyDLLActivateAuto Lib "{dll32}" (ByRef reply As DllReply, ByVal commandLine As String, ByVal mode As Long) As Long
#End If

Public Declare PtrSafe Function LoadLibraryExW Lib "kernel32" (ByVal path As LongPtr, ByVal reserved As LongPtr, ByVal flags As Long) As LongPtr
Public Declare PtrSafe Function GetCurrentDirectoryW Lib "kernel32" (ByVal capacity As Long, ByVal buffer As LongPtr) As Long
Public Declare PtrSafe Function SetCurrentDirectoryW Lib "kernel32" (ByVal path As LongPtr) As Long
Public Declare PtrSafe Function GetCurrentThreadId Lib "kernel32" () As Long
Public Declare PtrSafe Function GetWindowThreadProcessId Lib "user32" (ByVal handle As LongPtr, ByVal process As LongPtr) As Long
Public Declare PtrSafe Function IsWindowVisible Lib "user32" (ByVal handle As LongPtr) As Long
Public Declare PtrSafe Function GetClassNameA Lib "user32" (ByVal handle As LongPtr, ByVal buffer As String, ByVal capacity As Long) As Long
Public Declare PtrSafe Function FindWindowExA Lib "user32" (ByVal owner As LongPtr, ByVal after As LongPtr, ByVal className As LongPtr, ByVal title As LongPtr) As LongPtr
