"""The jobs of held_back.py. Do not read on if you are about to tune holt.

Each defines `goal`, whose proofs are counted, and needs work in proportion to `scale`. First-order
clauses are written once, in Prolog, one on each line. There a comma between arguments has no space
after it, and a comma between goals has one.
"""
import re
from collections.abc import Callable, Iterable
from random import Random
from typing import NamedTuple


class Job(NamedTuple):
    extension: str  # elf or elpi
    program: str
    peers: dict[str, str]


def sized(count: int, scale: float) -> int:
    return max(2, round(count * scale))


def facts(name: str, rows: Iterable[tuple[object, ...]]) -> str:
    return "".join(f"{name}({','.join(map(str, row))}).\n" for row in dict.fromkeys(rows))


def curry(prolog: str) -> str:
    return re.sub(r",(?! )", " ", re.sub(r"(\w+)\(", r"(\1 ", prolog)).replace("\\+", "not")


def in_lf(prolog: str) -> str:
    clauses = re.sub(r" :- |, ", " <- ", curry(prolog)).strip().splitlines()
    return "".join(f"clause{number} : {clause}\n" for number, clause in enumerate(clauses))


def constants(prefix: str, count: int, family: str) -> str:
    return "".join(f"{prefix}{number} : {family}.\n" for number in range(count))


def tabling(tabled: list[str], prolog: str) -> dict[str, str]:
    tables = "".join(f":- table {predicate}.\n" for predicate in tabled)
    return dict.fromkeys(("xsb", "swipl"), tables + prolog)


def grounding(prolog: str, variables: str) -> str:
    """For gringo: the clause of `goal` becomes a count."""
    count = rf"answers(N) :- N = #count {{ {variables} : \1 }}.\n#show answers/1."
    return re.sub(r"^goal :- (.*)\.$", count, prolog.replace("\\+", "not"), flags=re.M)


def continuations(chance: Random, scale: float) -> Job:
    """Converts each application of one program to another to continuation-passing style, in one
    pass, and finds the returns in the result."""
    def expression(size: int, bound: int) -> str:
        if size <= 1:
            return f"(use x{chance.randrange(bound)})"
        if bound == 0 or chance.random() < 0.3:
            return f"(lam [x{bound}] {expression(size - 1, bound + 1)})"
        left = chance.randrange(1, size)
        return f"(app {expression(left, bound)} {expression(size - left, bound)})"

    programs = [expression(60, 0) for _ in range(sized(30, scale ** 0.5))]
    lf = """
exp : type. val : type. cont : type. command : type.
use : val -> exp. lam : (val -> exp) -> exp. app : exp -> exp -> exp.
proc : (val -> cont -> command) -> val. stop : cont.
return : cont -> val -> command. invoke : val -> val -> (val -> command) -> command.
cps : exp -> (val -> command) -> command -> type.
cps-use : cps (use V) K (K V).
cps-lam : cps (lam E) K (K (proc P)) <- {x} {k} cps (E x) ([v] return k v) (P x k).
cps-app : cps (app F A) K C <- ({f} cps A ([a] invoke f a K) (D f)) <- cps F D C.
returns : command -> type. inside : val -> type.
here : returns (return _ _).
result : returns (return _ V) <- inside V.
operator : returns (invoke F _ _) <- inside F.
operand : returns (invoke _ A _) <- inside A.
later : returns (invoke _ _ K) <- {v} returns (K v).
body : inside (proc P) <- {x} {k} returns (P x k).
program : exp -> type. goal : type.
all : goal <- program F <- program A <- cps (app F A) ([v] return stop v) C <- returns C.
""" + "".join(f"program{n} : program {text}.\n" for n, text in enumerate(programs))
    elpi = r"""
cps (use V) K (K V).
cps (lam E) K (K (proc P)) :- pi x\ pi k\ cps (E x) (v\ return k v) (P x k).
cps (app F A) K C :- (pi f\ cps A (a\ invoke f a K) (D f)), cps F D C.
returns (return _ _).
returns (return _ V) :- inside V.
returns (invoke F _ _) :- inside F.
returns (invoke _ A _) :- inside A.
returns (invoke _ _ K) :- pi v\ returns (K v).
inside (proc P) :- pi x\ pi k\ returns (P x k).
goal :- program F, program A, cps (app F A) (v\ return stop v) C, returns C.
""" + "".join(re.sub(r"\[(\w+)\]", r"\1\\", f"program {text}.\n") for text in programs)
    return Job("elf", lf + "%query * * goal.\n", {"elpi": elpi})


def prenex_forms(chance: Random, scale: float) -> Job:
    """Moves the quantifiers of each implication between two formulas to the front, and finds those
    that are universal."""
    def formula(size: int, bound: int) -> str:
        if bound == 0 or chance.random() < 0.4:
            return f"({chance.choice(['all', 'ex'])} x{bound}\\ {formula(size, bound + 1)})"
        if size <= 1:
            return f"(rel x{chance.randrange(bound)} x{chance.randrange(bound)})"
        left = chance.randrange(1, size)
        connective = chance.choice(["conj", "imp"])
        return f"({connective} {formula(left, bound)} {formula(size - left, bound)})"

    text = r"""
kind thing, form type.
type rel thing -> thing -> form.
type conj, imp form -> form -> form.
type all, ex (thing -> form) -> form.
pred prenex i:form, o:form.
prenex (rel X Y) (rel X Y).
prenex (all A) (all P) :- pi x\ prenex (A x) (P x).
prenex (ex A) (ex P) :- pi x\ prenex (A x) (P x).
prenex (conj A B) R :- prenex A P, prenex B Q, pull (conj P Q) R.
prenex (imp A B) R :- prenex A P, prenex B Q, pull (imp P Q) R.
pred pull i:form, o:form.
pull (conj (all A) (all B)) (all R) :- !, pi x\ pull (conj (A x) (B x)) (R x).
pull (conj (ex A) B) (ex R) :- !, pi x\ pull (conj (A x) B) (R x).
pull (conj A (ex B)) (ex R) :- !, pi x\ pull (conj A (B x)) (R x).
pull (conj (all A) B) (all R) :- !, pi x\ pull (conj (A x) B) (R x).
pull (conj A (all B)) (all R) :- !, pi x\ pull (conj A (B x)) (R x).
pull (imp (all A) B) (ex R) :- !, pi x\ pull (imp (A x) B) (R x).
pull (imp (ex A) B) (all R) :- !, pi x\ pull (imp (A x) B) (R x).
pull (imp A (all B)) (all R) :- !, pi x\ pull (imp A (B x)) (R x).
pull (imp A (ex B)) (ex R) :- !, pi x\ pull (imp A (B x)) (R x).
pull A A.
pred universal i:form.
universal (all _).
universal (all A) :- pi x\ universal (A x).
universal (ex A) :- pi x\ universal (A x).
pred axiom o:form.
pred goal.
goal :- axiom A, axiom B, prenex (imp A B) P, universal P.
""" + "".join(f"axiom {formula(16, 0)}.\n" for _ in range(sized(32, scale ** 0.5)))
    return Job("elpi", text, {"elpi": text})


def modal_formulas(chance: Random, scale: float) -> Job:
    """Finds the states that satisfy a nested modal formula. Each state has two successors."""
    def formula(depth: int) -> str:
        if depth == 0:
            return "lit"
        inner = f"{chance.choice(['box', 'diamond'])}({formula(depth - 1)})"
        return f"differ(lit,{inner})" if chance.random() < 0.5 else inner

    states = sized(2000, scale)
    rules = f"""
value(S,lit,B) :- lamp(S,B).
value(S,differ(F,G),B) :- value(S,F,X), value(S,G,Y), unequal(X,Y,B).
value(S,box(F),B) :- fork(S,L,R), value(L,F,X), value(R,F,Y), both(X,Y,B).
value(S,diamond(F),B) :- fork(S,L,R), value(L,F,X), value(R,F,Y), either(X,Y,B).
satisfies(S) :- lamp(S,_), value(S,{formula(40)},B), both(B,B,b1).
"""
    for name, by_sum in (("unequal", "010"), ("both", "001"), ("either", "011")):
        rules += facts(name, ((f"b{x}", f"b{y}", f"b{by_sum[x + y]}")
                              for x in (0, 1) for y in (0, 1)))
    rules += facts("lamp", ((f"s{s}", f"b{chance.randrange(2)}") for s in range(states)))
    rules += facts("fork", ((f"s{s}", *(f"s{to}" for to in chance.choices(range(states), k=2)))
                            for s in range(states)))
    signature = """
state : type. bit : type. form : type. b0 : bit. b1 : bit.
lit : form. differ : form -> form -> form. box : form -> form. diamond : form -> form.
unequal : bit -> bit -> bit -> type. both : bit -> bit -> bit -> type.
either : bit -> bit -> bit -> type.
lamp : state -> bit -> type. fork : state -> state -> state -> type.
satisfies : state -> type.
value : state -> form -> bit -> type. %tabled value.
""" + constants("s", states, "state")
    return Job("elf", signature + in_lf(rules) + "%querytabled * * satisfies S.\n",
               tabling(["value/3"], rules + "goal :- satisfies(_).\n"))


def hailstones(chance: Random, scale: float) -> Job:
    """Finds the numbers of a range whose Collatz sequences are long."""
    first = chance.randrange(1000, 2000)
    rules = f"""
flight(1,0).
flight(N,Steps) :- N > 1, Odd is N mod 2, hop(Odd,N,M), flight(M,Rest), Steps is Rest + 1.
hop(0,N,M) :- M is N div 2.
hop(1,N,M) :- M is 3 * N + 1.
range(Low,_,Low).
range(Low,High,N) :- Low < High, Next is Low + 1, range(Next,High,N).
goal :- range({first},{first + sized(150_000, scale)},N), flight(N,Steps), Steps > 120.
"""
    types = """
:tabled pred flight o:int, o:int.
pred hop o:int, o:int, o:int.
pred range o:int, o:int, o:int.
pred goal.
"""
    return Job("elpi", types + curry(rules), tabling(["flight/2"], rules))


def permissions(chance: Random, scale: float) -> Job:
    """Finds who may do what to which folder, where groups and folders nest."""
    users, groups, folders = sized(1000, scale), sized(200, scale), sized(2000, scale)
    rules = """
belongs(U,G) :- enrolled(U,G).
belongs(U,H) :- belongs(U,G), subgroup(G,H).
holds(G,A,F) :- granted(G,A,F).
holds(G,A,F) :- holds(G,A,Parent), contains(Parent,F).
holds(G,B,F) :- holds(G,A,F), entails(A,B).
may(U,A,F) :- belongs(U,G), holds(G,A,F).
entails(a0,a1).
entails(a1,a2).
"""
    # Departments of 20 groups and 200 folders each, so that a user's rights do not grow with scale.
    def earlier(number: int, department: int) -> int:
        return chance.randrange(number - number % department, number)

    rules += facts("enrolled", ((f"u{u}", f"g{chance.randrange(groups)}")
                                for u in range(users) for _ in range(3)))
    rules += facts("subgroup", ((f"g{g}", f"g{earlier(g, 20)}")
                                for g in range(groups) if g % 20 for _ in range(2)))
    rules += facts("contains", ((f"f{earlier(f, 200)}", f"f{f}")
                                for f in range(folders) if f % 200))
    rules += facts("granted", ((f"g{g}", f"a{chance.randrange(3)}",
                                f"f{(g // 20 * 200 + chance.randrange(60)) % folders}")
                               for g in range(groups) for _ in range(2)))
    signature = """
user : type. group : type. action : type. folder : type.
enrolled : user -> group -> type. subgroup : group -> group -> type.
contains : folder -> folder -> type. entails : action -> action -> type.
granted : group -> action -> folder -> type.
belongs : user -> group -> type. %tabled belongs.
holds : group -> action -> folder -> type. %tabled holds.
may : user -> action -> folder -> type. %tabled may.
""" + (constants("u", users, "user") + constants("g", groups, "group") +
       constants("a", 3, "action") + constants("f", folders, "folder"))
    prolog = rules + "goal :- may(_U,_A,_F).\n"
    return Job("elf", signature + in_lf(rules) + "%querytabled * * may U A F.\n",
               {**tabling(["belongs/2", "holds/3", "may/3"], prolog),
                "gringo": grounding(prolog, "_U,_A,_F")})


def reaching_definitions(chance: Random, scale: float) -> Job:
    """Links each use of a variable to the assignments that reach it, in procedures with jumps."""
    length, variables = 500, 60
    lines = range(sized(6, scale) * length)
    rules = """
reaches(D,V,L) :- assigns(D,V), flows(D,L).
reaches(D,V,M) :- reaches(D,V,L), \\+ assigns(L,V), flows(L,M).
feeds(D,L) :- reaches(D,V,L), uses(L,V).
goal :- feeds(_D,_L).
"""
    jumps = [(line, line - line % length + chance.randrange(length))
             for line in lines if chance.random() < 0.1]
    onward = [(line, line + 1) for line in lines if (line + 1) % length]
    rules += facts("flows", sorted(onward + jumps))
    rules += facts("assigns", ((line, chance.randrange(variables)) for line in lines))
    rules += facts("uses", ((line, chance.randrange(variables))
                            for line in lines for _ in range(2)))
    types = """
:tabled pred reaches o:int, o:int, o:int.
:tabled pred feeds o:int, o:int.
pred flows o:int, o:int.
pred assigns o:int, o:int.
pred uses o:int, o:int.
pred goal.
"""
    return Job("elpi", types + curry(rules),
               {**tabling(["reaches/3", "feeds/2"], rules), "gringo": grounding(rules, "_D,_L")})


def value_ranges(chance: Random, scale: float) -> Job:
    """Bounds each signal of networks with feedback by an interval, and finds the narrow ones."""
    size = 100
    signals = range(sized(80, scale) * size)
    rules = """
bounds(S,span(N,N)) :- source(S,N).
bounds(T,span(C,D)) :- bounds(S,Span), Span = span(A,B), wire(S,T,Gain), clip(A,Gain,C), clip(B,Gain,D).
clip(N,Gain,M) :- Sum is N + Gain, lesser(Sum,200,Low), greater(Low,0,M).
lesser(A,B,A) :- A =< B, !.
lesser(_,B,B).
greater(A,B,A) :- A >= B, !.
greater(_,B,B).
hull(span(A,B),span(C,D),span(E,F)) :- lesser(A,C,E), greater(B,D,F).
goal :- bounds(_,Span), Span = span(A,B), Width is B - A, Width < 195.
"""
    rules += facts("source", ((s, chance.randrange(80, 120)) for s in signals if s % 20 == 0))
    rules += facts("wire", ((s, s - s % size + chance.randrange(size), chance.randint(-4, 4))
                            for s in signals for _ in range(2)))
    types = """
kind interval type.
type span int -> int -> interval.
pred hull o:interval, o:interval, o:interval.
:tabled (_ (lattice hull)) pred bounds o:int, o:interval.
pred source o:int, o:int.
pred goal.
""" + "".join(f"pred {name} o:int, o:int, o:int.\n" for name in ("wire", "clip", "lesser", "greater"))
    # SWI-Prolog 9.0.4 crashes on it.
    return Job("elpi", types + curry(rules), {"xsb": ":- table bounds(_,lattice(hull/3)).\n" + rules})


def equivalent_machines(chance: Random, scale: float) -> Job:
    """Finds the pairs of Moore machines that behave alike. Both of a pair unfold one small machine,
    but some have a fault. The peers negate the inductive complement."""
    core, copies = 8, 24
    size = core * copies
    states, pairs = [], []
    for pair in range(sized(40, scale)):
        small = [(chance.randrange(3), (s + 1) % core, chance.randrange(core)) for s in range(core)]
        starts = (2 * pair * size, (2 * pair + 1) * size)
        pairs.append(starts)
        fault = starts[1] + chance.randrange(size) if chance.random() < 0.3 else None
        for start in starts:
            for state in range(start, start + size):
                shown, *successors = small[state % core]
                states.append((state, 3 if state == fault else shown,
                               *(start + to + core * chance.randrange(copies) for to in successors)))
    data = facts("state", states) + facts("candidates", pairs)
    program = """
pred state o:int, o:int, o:int, o:int.
pred candidates o:int, o:int.
:coinductive pred alike o:int, o:int.
alike P Q :- state P Shown A B, state Q Shown C D, alike A C, alike B D.
pred goal.
goal :- candidates P Q, alike P Q.
"""
    prolog = """
apart(P,Q) :- state(P,X,_,_), state(Q,Y,_,_), X \\== Y.
apart(P,Q) :- state(P,X,A,B), state(Q,X,C,D), (apart(A,C) ; apart(B,D)).
goal :- candidates(P,Q), tnot(apart(P,Q)).
"""
    return Job("elpi", program + curry(data), tabling(["apart/2"], prolog + data))


def sorted_samples(chance: Random, scale: float) -> Job:
    """Draws samples, sorts each by merging, and finds the values that were drawn more than once."""
    rules = """
draw(0,_,[]) :- !.
draw(N,Seed,[X|Xs]) :- Next is (Seed * 1103 + 12345) mod 1000003, X is Next mod 50000, M is N - 1, draw(M,Next,Xs).
deal([],[],[]).
deal([X|Xs],[X|Ys],Zs) :- deal(Xs,Zs,Ys).
blend([],Ys,Ys) :- !.
blend(Xs,[],Xs) :- !.
blend([X|Xs],[Y|Ys],[X|Zs]) :- X =< Y, !, blend(Xs,[Y|Ys],Zs).
blend(Xs,[Y|Ys],[Y|Zs]) :- blend(Xs,Ys,Zs).
order([],[]) :- !.
order([X],[X]) :- !.
order(Xs,Sorted) :- deal(Xs,As,Bs), order(As,Cs), order(Bs,Ds), blend(Cs,Ds,Sorted).
repeated([X|[X|_]]).
repeated([_|Xs]) :- repeated(Xs).
goal :- seed(Seed), draw(5000,Seed,Xs), order(Xs,Sorted), repeated(Sorted).
""" + facts("seed", ((seed,) for seed in chance.sample(range(10**6), sized(150, scale))))
    types = """
pred draw o:int, o:int, o:list int.
pred deal o:list int, o:list int, o:list int.
pred blend o:list int, o:list int, o:list int.
pred order o:list int, o:list int.
pred repeated o:list int.
pred seed o:int.
pred goal.
"""
    return Job("elpi", types + curry(rules), dict.fromkeys(("gplc", "swipl"), rules))


def exact_change(chance: Random, scale: float) -> Job:
    """Finds the selections of coins that make a sum, with binary numerals and no built-in."""
    def numeral(value: int) -> str:
        return f"{'oi'[value % 2]}({numeral(value // 2)})" if value else "e"

    def purse() -> tuple[str, str]:
        coins = [chance.randrange(1, 500) for _ in range(16)]
        listed = "".join(f"coin({numeral(coin)}," for coin in coins) + "empty" + ")" * len(coins)
        return listed, numeral(sum(coins) // 2)

    rules = """
next(e,i(e)).
next(o(A),i(A)).
next(i(A),o(B)) :- next(A,B).
add(e,B,B).
add(o(A),B,C) :- even(B,A,C).
add(i(A),B,C) :- odd(B,A,C).
even(e,A,o(A)).
even(o(B),A,o(C)) :- add(A,B,C).
even(i(B),A,i(C)) :- add(A,B,C).
odd(e,A,i(A)).
odd(o(B),A,i(C)) :- add(A,B,C).
odd(i(B),A,o(D)) :- add(A,B,C), next(C,D).
pay(empty,Sum,Sum).
pay(coin(_,Coins),Paid,Sum) :- pay(Coins,Paid,Sum).
pay(coin(C,Coins),Paid,Sum) :- add(C,Paid,More), pay(Coins,More,Sum).
goal :- bill(Coins,Sum), pay(Coins,e,Sum).
""" + facts("bill", (purse() for _ in range(sized(30, scale))))
    signature = """
bits : type. e : bits. o : bits -> bits. i : bits -> bits.
purse : type. empty : purse. coin : bits -> purse -> purse.
next : bits -> bits -> type. add : bits -> bits -> bits -> type.
even : bits -> bits -> bits -> type. odd : bits -> bits -> bits -> type.
pay : purse -> bits -> bits -> type. bill : purse -> bits -> type. goal : type.
"""
    return Job("elf", signature + in_lf(rules) + "%query * * goal.\n",
               dict.fromkeys(("gplc", "swipl"), rules))


FAMILIES: dict[str, list[Callable[[Random, float], Job]]] = {
    "binders": [continuations, prenex_forms],
    "memo": [modal_formulas, hailstones],
    "rules": [permissions, reaching_definitions],
    "semantics": [value_ranges, equivalent_machines],
    "plain": [exact_change, sorted_samples],
}
