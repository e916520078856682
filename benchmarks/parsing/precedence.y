/* precedence.grammar */
%code requires { #include "tree.h" }
%define api.value.type {union Part}
%token INTEGER IDENTIFIER PRINT WHILE
%left '+' '-'
%left '*' '/'
%%
input: block { Print($1.tree); };
block: block statement { $$ = Make(&kSeq, $1, $2); }
     | %empty { $$ = Make(&kNone, (union Part){0}, (union Part){0}); };
statement: IDENTIFIER '=' expr ';' { $$ = Make(&kAssign, $1, $3); }
         | PRINT expr ';' { $$ = Make(&kPrint, $2, $2); }
         | WHILE expr '{' block '}' { $$ = Make(&kWhile, $2, $4); };
expr: expr '+' expr { $$ = Make(&kAdd, $1, $3); }
    | expr '-' expr { $$ = Make(&kSub, $1, $3); }
    | expr '*' expr { $$ = Make(&kMul, $1, $3); }
    | expr '/' expr { $$ = Make(&kDiv, $1, $3); }
    | INTEGER { $$ = Make(&kNum, $1, $1); }
    | IDENTIFIER { $$ = Make(&kVar, $1, $1); }
    | IDENTIFIER '(' arguments ')' { $$ = Make(&kCall, $1, $3); }
    | '(' expr ')' { $$ = $2; };
arguments: arguments ',' expr { $$ = Make(&kMore, $1, $3); }
         | expr;
