// Uses holt only through the shared object of plugin.cc.
extern "C" bool HoltAccepts(const char* text);

int main() { return HoltAccepts("pred p. p.") && !HoltAccepts("p :- .") ? 0 : 1; }
