@echo off
rem Runs Tollgate from the archive's lib folder, with JAVA_HOME or else the java on the PATH.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -Xlog:disable -XX:+UseSerialGC -Xms32m -XX:MaxRAMPercentage=50 -Dfile.encoding=UTF-8 ^
  --enable-native-access=ALL-UNNAMED %TOLLGATE_JAVA_OPTS% "-Dtollgate.launcher=%~f0" ^
  -cp "%~dp0lib\*" dev.tollgate.server.internal.cli.Main %*
exit /b %ERRORLEVEL%
