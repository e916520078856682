% Peirce's law holds classically, but not intuitionistically.
%
%   holt prove examples/peirce.p
%   holt prove --classical examples/peirce.p

fof(premise, axiom, (p => q) => p).
fof(goal, conjecture, p).
