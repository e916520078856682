/* examples/sums.grammar */
%code requires { #include "tree.h" }
%define api.value.type {union Part}
%token INTEGER IDENTIFIER PRINT WHILE
%%
input: expr { Print($1.tree); };
expr: expr '+' term { $$ = Make(&kAdd, $1, $3); }
    | term;
term: INTEGER { $$ = Make(&kNum, $1, $1); }
    | '(' expr ')' { $$ = $2; };
