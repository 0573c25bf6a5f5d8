@echo off
rem Opens the workbench on a folder dropped on this file, or else on the user's own workspace, made on first use.
setlocal
chcp 65001 >nul
if not exist "%~dp0python\python.exe" goto zipped
set "workspace=%~1"
if not defined workspace set "workspace=%USERPROFILE%\guardband"
if not exist "%workspace%" "%~dp0python\python.exe" -m guardband init "%workspace%" >nul
"%~dp0python\python.exe" -m guardband --workspace "%workspace%\." serve
if errorlevel 1 pause
exit /b

:zipped
echo Unzip the whole folder first: right-click the ZIP file and choose "Extract All".
echo Najpierw rozpakuj cały folder: kliknij plik ZIP prawym przyciskiem myszy i wybierz "Wyodrębnij wszystkie".
pause
