// The trees that the Bison parsers build, with one malloc for each node.
#pragma once

union Part {
  struct Node* tree;
  long integer;
  char* text;
};

struct Constructor {
  const char* name;
  const char* parts;  // A letter for each: 't' for a tree, 'i' for an integer and 's' for text.
};

extern const struct Constructor kNum, kVar, kAdd, kSub, kMul, kDiv, kCall, kMore, kNone, kSeq,
    kAssign, kPrint, kWhile;

// Parts that the constructor lacks are ignored.
union Part Make(const struct Constructor* constructor, union Part first, union Part second);
// Writes a line to standard output, as `holt parse` does.
void Print(const struct Node* tree);

int yylex(void);
int yyparse(void);
void yyerror(const char* message);
