; The setup program. build.py runs this in a folder that holds runtime\ and LICENCES.txt, and
; defines VERSION, MANIFEST and COMPRESSOR.
;
; Each install unpacks its Python into a new folder (runtime1, runtime2, ...) and has it run
; `xlfatigue addin install`, which points the add-in at that folder or changes nothing. Only then
; does the earlier Python go, so an upgrade that fails at any point leaves a working install.
; Files are removed by name, from the list that each runtime carries, and never by folder.

; Debian's NSIS can write a 64-bit program, the only kind that wine64 runs. Windows takes either.
!if /FileExists "${NSISDIR}\Stubs\zlib_solid-amd64-unicode"
  Target amd64-unicode
!else
  Target x86-unicode
!endif
SetCompressor /SOLID ${COMPRESSOR}

!include LogicLib.nsh
!include MUI2.nsh
!include TextFunc.nsh
!include WinVer.nsh
!include WordFunc.nsh

!define APP_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\xlfatigue"
!define UNINSTALLER "uninstall-xlfatigue.exe"
!define CODE_INTEGRITY_KEY "SYSTEM\CurrentControlSet\Control\CI\Policy"
!define PAGE_ADVICE "Open the page xlfatigue.html instead: it needs nothing installed."
!define MENU "$SMPROGRAMS\xlfatigue"

; NSIS itself ends with 1 when the user cancels.
!define EXIT_FAILED 2
!define EXIT_EXCEL_RUNNING 3
!define EXIT_OLD_WINDOWS 4
!define EXIT_OTHER_FOLDER 5
!define EXIT_STILL_REGISTERED 6
!define EXIT_SETUP_RUNNING 7
!define ERROR_ALREADY_EXISTS 183

Name "xlfatigue ${VERSION}"
OutFile xlfatigue-setup.exe
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off
InstallDir "$LOCALAPPDATA\Programs\xlfatigue"
InstallDirRegKey HKCU "${APP_KEY}" InstallLocation
BrandingText "Fatigue reliability statistics for Excel"

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName xlfatigue
VIAddVersionKey FileDescription "xlfatigue setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

Var Earlier  ; the folder of the install that this one upgrades, if any
Var Runtime  ; the name of the folder that holds this install's Python
Var Output   ; what the last xlfatigue command printed
Var Blocker  ; what to say of Smart App Control, if it is on
Var Committed  ; "yes" once the add-in points at $Runtime

!define MUI_WELCOMEPAGE_TEXT "This adds the XF_ functions and their templates to Excel, for you \
  alone. It needs no administrator rights and no internet connection, and leaves any other Python \
  on this PC as it is.$\r$\n$\r$\nClose Excel, then click Next."
!insertmacro MUI_PAGE_WELCOME
!define MUI_PAGE_CUSTOMFUNCTION_PRE SkipIfUpgrading
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TEXT "Open Excel and click Self-test on the xlfatigue tab: it should show \
  PASS. Then type =XF_ in any cell.$\r$\n$\r$\nIf anything fails, run xlfatigue doctor from the \
  Start menu."
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Stop code message
  MessageBox MB_OK|MB_ICONSTOP "${message}" /SD IDOK
  SetErrorLevel ${code}
  Abort
!macroend

; Leaves the exit status in $0 and the messages in $Output. That holds 1,024 characters, which a
; traceback would fill before it came to the cause.
!macro Xlfatigue arguments
  nsExec::ExecToStack '"$INSTDIR\$Runtime\python.exe" -I -c \
    "import sys; sys.tracebacklimit = 0; import xlfatigue.__main__" ${arguments}'
  Pop $0
  ${If} $0 == error
    StrCpy $Output "Windows did not let $INSTDIR\$Runtime\python.exe start. It needs 64-bit \
      Windows, and a folder from which your IT department allows programs to run. \
      ${PAGE_ADVICE}"
  ${Else}
    Pop $Output
  ${EndIf}
!macroend

; NSIS needs its own copy of each function in the uninstaller.
!macro SharedFunctions un
  ; Excel holds the add-in open, and writes its own list of add-ins back when it closes.
  Function ${un}WaitForExcelToClose
    ${Do}
      FindWindow $0 XLMAIN
      ${IfThen} $0 = 0 ${|} Return ${|}
      MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Excel is running. Save your work, close Excel \
        and click Retry.$\n$\nIf you see no Excel window, end Microsoft Excel in the Task Manager." \
        /SD IDCANCEL IDRETRY again
      SetErrorLevel ${EXIT_EXCEL_RUNNING}
      Quit
      again:
    ${Loop}
  FunctionEnd

  ; Removes what was shipped in the runtime folder $R0, and the caches that Python made of it.
  Function ${un}RemoveRuntime
    ClearErrors
    FileOpen $R1 "$R0\${MANIFEST}" r
    ${IfThen} ${Errors} ${|} Return ${|}
    SetDetailsPrint none
    RMDir /r "$R0\Lib\site-packages\win32com\gen_py"
    StrCpy $R4 ""
    ${Do}
      ClearErrors
      FileReadUTF16LE $R1 $R2
      ${IfThen} ${Errors} ${|} ${Break} ${|}
      ${TrimNewLines} $R2 $R2
      StrCpy $R3 $R2 "" -1
      ${If} $R3 == "\"
        Delete "$R0\$R2__pycache__\*.pyc"
        RMDir "$R0\$R2__pycache__"
        RMDir "$R0\$R2"
      ${Else}
        Delete "$R0\$R2"
        ${IfThen} ${FileExists} "$R0\$R2" ${|} StrCpy $R4 locked ${|}
      ${EndIf}
    ${Loop}
    FileClose $R1
    ; While a file is in use the list stays, so that the next run finishes the job.
    ${IfThen} $R4 == "" ${|} Delete "$R0\${MANIFEST}" ${|}
    RMDir $R0
    SetDetailsPrint both
  FunctionEnd

  ; Removes every runtime but $Runtime: the earlier one, and any that an interrupted run left.
  Function ${un}RemoveOtherRuntimes
    FindFirst $R8 $R9 "$INSTDIR\runtime*"
    ${DoUntil} $R9 == ""
      ${If} $R9 != $Runtime
        StrCpy $R0 "$INSTDIR\$R9"
        Call ${un}RemoveRuntime
      ${EndIf}
      FindNext $R8 $R9
    ${Loop}
    FindClose $R8
  FunctionEnd
!macroend
!insertmacro SharedFunctions ""
!insertmacro SharedFunctions "un."

; NSIS takes the default folder, without a word, in place of a /D= that it cannot use.
Function CheckFolderOption
  System::Call 'kernel32::GetCommandLine() t .r0'
  ClearErrors
  ${WordFind} $0 "/D=" "E+1}" $0
  ${IfThen} ${Errors} ${|} Return ${|}
  StrLen $1 $INSTDIR
  StrCpy $1 $0 $1
  ${If} $1 != $INSTDIR
    StrCpy $Output "Cannot install in $0. Give /D= a full path, last and without quotes."
    Call WriteLog
    !insertmacro Stop ${EXIT_FAILED} $Output
  ${EndIf}
FunctionEnd

; It has no "Run anyway", and may block any of the unsigned libraries, today or after an update.
Function WarnOfSmartAppControl
  ReadRegDWORD $0 HKLM "${CODE_INTEGRITY_KEY}" VerifiedAndReputablePolicyState
  ${IfThen} $0 != 1 ${|} Return ${|}
  StrCpy $Blocker "Smart App Control is on, and blocks unsigned code such as xlfatigue's. \
    ${PAGE_ADVICE}$\n"
  MessageBox MB_YESNO|MB_ICONEXCLAMATION|MB_DEFBUTTON2 "$Blocker$\nTry to install all the same?" \
    /SD IDYES IDYES +2
  Abort
FunctionEnd

Function .onInit
  ${IfNot} ${AtLeastWin10}
    !insertmacro Stop ${EXIT_OLD_WINDOWS} "xlfatigue needs Windows 10 or later."
  ${EndIf}
  ; Two at once would each remove the other's runtime.
  System::Call 'kernel32::CreateMutex(p 0, i 0, t "xlfatigue-setup") p ?e'
  Pop $0
  ${If} $0 = ${ERROR_ALREADY_EXISTS}
    !insertmacro Stop ${EXIT_SETUP_RUNNING} "xlfatigue's setup program is already running."
  ${EndIf}
  Call CheckFolderOption
  ReadRegStr $Earlier HKCU "${APP_KEY}" InstallLocation
  ${IfNot} ${FileExists} "$Earlier\${UNINSTALLER}"
    StrCpy $Earlier ""
  ${ElseIf} $Earlier != $INSTDIR
    !insertmacro Stop ${EXIT_OTHER_FOLDER} "xlfatigue is installed in $Earlier. To move it, \
      uninstall it first."
  ${EndIf}
  Call WarnOfSmartAppControl
FunctionEnd

Function SkipIfUpgrading
  ${IfThen} $Earlier != "" ${|} Abort ${|}
FunctionEnd

Function ChooseRuntimeFolder
  StrCpy $0 0
  ${Do}
    IntOp $0 $0 + 1
  ${LoopWhile} ${FileExists} "$INSTDIR\runtime$0"
  StrCpy $Runtime "runtime$0"
FunctionEnd

Function WriteLog
  FileOpen $1 "$TEMP\xlfatigue-setup.log" w
  FileWriteUTF16LE /BOM $1 $Output
  FileClose $1
FunctionEnd

; The command, with a path relative to itself so that no code page can spoil it.
Function WriteCommand
  FileOpen $0 "$INSTDIR\xlfatigue.cmd" w
  FileWrite $0 '@"%~dp0$Runtime\python.exe" -I -m xlfatigue %*$\r$\n'
  FileClose $0
FunctionEnd

Function WriteShortcuts
  CreateDirectory "${MENU}"
  CreateShortcut "${MENU}\xlfatigue doctor.lnk" "$SYSDIR\cmd.exe" "/K .\xlfatigue.cmd doctor"
  CreateShortcut "${MENU}\xlfatigue help.lnk" "$INSTDIR\help.html"
FunctionEnd

Function WriteAppEntry
  WriteUninstaller "$INSTDIR\${UNINSTALLER}"
  WriteRegStr HKCU "${APP_KEY}" DisplayName xlfatigue
  WriteRegStr HKCU "${APP_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${APP_KEY}" InstallLocation $INSTDIR
  WriteRegStr HKCU "${APP_KEY}" Runtime $Runtime
  WriteRegStr HKCU "${APP_KEY}" UninstallString '"$INSTDIR\${UNINSTALLER}"'
  WriteRegStr HKCU "${APP_KEY}" QuietUninstallString '"$INSTDIR\${UNINSTALLER}" /S'
  WriteRegDWORD HKCU "${APP_KEY}" NoModify 1
  WriteRegDWORD HKCU "${APP_KEY}" NoRepair 1
  SectionGetSize 0 $0
  WriteRegDWORD HKCU "${APP_KEY}" EstimatedSize $0
FunctionEnd

Section
  Call WaitForExcelToClose
  Call ChooseRuntimeFolder
  StrCpy $Output "The files could not be unpacked into $INSTDIR. Check that you may write there \
    and that the disk has room."
  SetOutPath "$INSTDIR\$Runtime"
  ; The list comes first, so that whatever follows it can be removed again.
  File "runtime\${MANIFEST}"
  File /r /x "${MANIFEST}" "runtime\*"
  SetOutPath $INSTDIR

  DetailPrint "Building the add-in and calculating the templates. This takes a minute."
  !insertmacro Xlfatigue "addin install"
  ${If} $0 != 0
    StrCpy $Output "$Blocker$Output"
    !insertmacro Stop ${EXIT_FAILED} "xlfatigue was not installed, and any earlier version is as \
      it was.$\n$\n$Output"
  ${EndIf}
  ; The add-in now depends on the new runtime, which no later failure may remove.
  StrCpy $Committed yes
  Call WriteLog
  Call WriteCommand
  Call WriteAppEntry
  Call WriteShortcuts
  Call RemoveOtherRuntimes
  File LICENCES.txt

  ${IfNot} ${Silent}
    DetailPrint "Checking that Excel will be able to use it."
    !insertmacro Xlfatigue "doctor --problems"
    ${If} $Output != ""
      MessageBox MB_OK|MB_ICONEXCLAMATION "xlfatigue is installed, but may not work yet. To see \
        this again, run xlfatigue doctor from the Start menu.$\n$\n$Output"
    ${EndIf}
  ${EndIf}
SectionEnd

Function .onInstFailed
  ${IfThen} $Committed == yes ${|} Return ${|}
  Call WriteLog
  SetOutPath $TEMP
  StrCpy $R0 "$INSTDIR\$Runtime"
  Call RemoveRuntime
  RMDir $INSTDIR
FunctionEnd

Section Uninstall
  Call un.WaitForExcelToClose
  ReadRegStr $Runtime HKCU "${APP_KEY}" Runtime
  !insertmacro Xlfatigue "addin uninstall"
  ${If} $0 != 0
    Delete "$INSTDIR\xlfatigue.xlam"
    SetErrorLevel ${EXIT_STILL_REGISTERED}
    MessageBox MB_OK|MB_ICONEXCLAMATION "xlfatigue could not be taken off Excel's list. In Excel, \
      untick it under File > Options > Add-ins > Go.$\n$\n$Output" /SD IDOK
  ${EndIf}
  SetOutPath $TEMP
  StrCpy $Runtime ""
  Call un.RemoveOtherRuntimes
  Delete "${MENU}\xlfatigue doctor.lnk"
  Delete "${MENU}\xlfatigue help.lnk"
  RMDir "${MENU}"
  Delete "$INSTDIR\LICENCES.txt"
  Delete "$INSTDIR\xlfatigue.cmd"
  Delete "$INSTDIR\${UNINSTALLER}"
  RMDir $INSTDIR
  DeleteRegKey HKCU "${APP_KEY}"
SectionEnd
