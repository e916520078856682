% Reasoning by cases, which is intuitionistically valid.
%
%   holt prove examples/cases.p

fof(weather, axiom, rain | snow).
fof(rain_wets, axiom, rain => wet).
fof(snow_wets, axiom, snow => wet).
fof(goal, conjecture, (dry <=> ~ wet) => ~ dry).
