# Writes the man page PAGE from the help that the executable HOLT prints, so the two always agree.

# Sets `result` to the output of holt for these arguments, escaped for roff.
function(holt_help result)
  execute_process(COMMAND ${HOLT} ${ARGN} OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\\" "\\e" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  string(REPLACE "'" "\\(aq" text "${text}")
  string(REPLACE "λ" "\\(*l" text "${text}")
  string(REPLACE "\n." "\n\\&." text "${text}")
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

holt_help(version --version)
string(STRIP "${version}" version)
holt_help(overview --help)
string(REGEX MATCH "Commands:\n(  [^\n]*\n)+" listing "${overview}")
string(REGEX MATCHALL "\n  [a-z\\-]+" commands "${listing}")
string(REGEX MATCH "Exit status:\n((  [^\n]*\n)+)" statuses "${overview}")
string(REGEX REPLACE "  ([0-9])  " ".TP\n.B \\1\n" statuses "${CMAKE_MATCH_1}")

set(page ".TH HOLT 1 \"\" \"${version}\"
.SH NAME
holt \\- tabled higher\\-order logic engine for LF and \\(*lProlog
.SH SYNOPSIS
.B holt
.IR COMMAND \" [\" FILE \"...] [\" FLAGS ]
.SH DESCRIPTION
.B holt
runs logic programs written for Twelf, Elpi or Teyjus.
Calls of tabled predicates are remembered, so left\\-recursive and cyclic programs end,
and a query that fails is a disproof.
Flags may come before or after the files.
.SH COMMANDS
")
foreach(command IN LISTS commands)
  string(STRIP "${command}" command)
  string(REPLACE "\\" "" command "${command}")
  holt_help(help ${command} --help)
  string(REGEX REPLACE "^Usage: ([^\n]*)\n\n" ".SS \\1\n" help "${help}")
  string(REGEX MATCH "^(.*)\nFlags:\n(.*)\nExamples:\n(.*)$" help "${help}")
  set(description "${CMAKE_MATCH_1}")
  set(examples "${CMAKE_MATCH_3}")
  string(REGEX REPLACE "  ((\\\\-[A-Za-z], )?\\\\-\\\\-[^ \n]+( [^ \n]+)?)[ \n]+([^\n]*)\n"
                       ".TP\n.B \\1\n\\4\n" flags "${CMAKE_MATCH_2}")
  string(APPEND page "${description}${flags}.PP\n.EX\n${examples}.EE\n")
endforeach()
string(APPEND page ".SH EXIT STATUS
${statuses}.SH ENVIRONMENT
.TP
.B NO_COLOR
If set, errors have no colour even on a terminal.
.TP
.B TJPATH
Folders, separated by colons, in which to look for the files that a \\(*lProlog program accumulates.
.TP
.B TPTP
The folder in which
.B holt prove
looks for an included file that is not beside the file that names it.
.SH FILES
.TP
.I ~/.holt_history
The lines typed in
.BR \"holt repl\" .
.SH SEE ALSO
The manual and the examples are installed in
.IR share/doc/holt .
")
file(WRITE ${PAGE} "${page}")
