/* The scanner of all the Bison parsers. */
%{
#include "parser.h"
%}
%option full 8bit noyywrap noinput nounput never-interactive
%%
[ \n]+
"print"                 return PRINT;
"while"                 return WHILE;
[0-9]+                  yylval.integer = strtol(yytext, NULL, 10); return INTEGER;
[A-Za-z_][A-Za-z_0-9]*  yylval.text = strdup(yytext); return IDENTIFIER;
.                       return yytext[0];
