@"%~dp0python\python.exe" -m guardband %*
