@if exist "%~dp0Open guardband.cmd" "%~dp0Open guardband.cmd" "%~dp0examples"
@echo Unzip the whole folder first. / Najpierw rozpakuj folder.
@pause
