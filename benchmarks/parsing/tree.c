#include "tree.h"

#include <stdio.h>
#include <stdlib.h>

const struct Constructor kNum = {"num", "i"}, kVar = {"name", "s"}, kAdd = {"add", "tt"},
                         kSub = {"sub", "tt"}, kMul = {"mul", "tt"}, kDiv = {"quot", "tt"},
                         kCall = {"call", "st"}, kMore = {"more", "tt"}, kNone = {"empty", ""},
                         kSeq = {"seq", "tt"}, kAssign = {"assign", "st"}, kPrint = {"show", "t"},
                         kWhile = {"while", "tt"};

struct Node {
  const struct Constructor* constructor;
  union Part parts[2];
};

static void* Checked(void* memory) {
  if (memory == NULL) abort();
  return memory;
}

union Part Make(const struct Constructor* constructor, union Part first, union Part second) {
  struct Node* node = Checked(malloc(sizeof *node));
  *node = (struct Node){constructor, {first, second}};
  return (union Part){node};
}

static void PutText(const char* text) {
  while (*text != '\0') putchar_unlocked(*text++);
}

static void PutInteger(long value) {
  if (value >= 10) PutInteger(value / 10);
  putchar_unlocked('0' + value % 10);
}

// The tree may be millions deep, so this keeps its own stack.
void Print(const struct Node* tree) {
  struct Frame {
    const struct Node* node;
    int next;
  };
  size_t capacity = 64;
  size_t depth = 1;
  struct Frame* stack = Checked(malloc(capacity * sizeof *stack));
  stack[0] = (struct Frame){tree, 0};
  PutText(tree->constructor->name);
  while (depth > 0) {
    struct Frame* top = &stack[depth - 1];
    const char kind = top->node->constructor->parts[top->next];
    if (kind == '\0') {
      putchar_unlocked(--depth > 0 ? ')' : '\n');
      continue;
    }
    const union Part part = top->node->parts[top->next++];
    putchar_unlocked(' ');
    if (kind == 'i') {
      PutInteger(part.integer);
    } else if (kind == 's') {
      putchar_unlocked('"');
      PutText(part.text);
      putchar_unlocked('"');
    } else {
      if (part.tree->constructor->parts[0] != '\0') {
        if (depth == capacity) stack = Checked(realloc(stack, (capacity *= 2) * sizeof *stack));
        stack[depth++] = (struct Frame){part.tree, 0};
        putchar_unlocked('(');
      }
      PutText(part.tree->constructor->name);
    }
  }
  free(stack);
}

void yyerror(const char* message) { fprintf(stderr, "%s\n", message); }

int main(int count, char** arguments) {
  static char buffer[1 << 16];
  if (count != 2 || freopen(arguments[1], "r", stdin) == NULL) return 2;
  setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
  return yyparse();
}
