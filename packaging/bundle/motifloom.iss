; Inno Setup 6's recipe for the Windows installer. packaging/pack_bundle.py defines Version and Bundle.

[Setup]
AppId=MotifLoom
AppName=MotifLoom
AppVersion={#Version}
DefaultDirName={autopf}\MotifLoom
DisableProgramGroupPage=yes
; Laboratory computers seldom give their users an administrator's rights.
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
UninstallDisplayIcon={app}\MotifLoom.exe
WizardStyle=modern

[InstallDelete]
; An older version's libraries must not mix with the new ones.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#Bundle}\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\MotifLoom"; Filename: "{app}\MotifLoom.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.motifloom"; ValueType: string; ValueData: "MotifLoom.Project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\MotifLoom.Project"; ValueType: string; ValueData: "MotifLoom project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\MotifLoom.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\MotifLoom.exe,0"
Root: HKA; Subkey: "Software\Classes\MotifLoom.Project\shell\open\command"; ValueType: string; ValueData: """{app}\MotifLoom.exe"" ""%1"""

[Run]
Filename: "{app}\MotifLoom.exe"; Description: "Start MotifLoom"; Flags: postinstall nowait skipifsilent
