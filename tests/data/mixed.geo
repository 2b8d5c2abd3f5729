// A unit cube under a second one, with every kind of cell. The .msh and .su2 files here are from Gmsh 4.8:
//     gmsh -3 mixed.geo -format msh41 -bin -o mixed-41-binary.msh
// mixed-incomplete.msh is mixed-41.msh raised to the third order with Mesh.SecondOrderIncomplete.
Point(1) = {0, 0, 0, 2}; Point(2) = {0.5, 0, 0, 2}; Point(3) = {1, 0, 0, 2};
Point(4) = {1, 1, 0, 2}; Point(5) = {0.5, 1, 0, 2}; Point(6) = {0, 1, 0, 2};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {6, 1};
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
Transfinite Curve{1:7} = 2; Transfinite Surface{1, 2}; Recombine Surface{1};
lower[] = Extrude{0, 0, 1}{Surface{1, 2}; Layers{1}; Recombine;};
upper[] = Extrude{0, 0, 1}{Surface{lower[0], lower[6]};};
Physical Surface("floor") = {1, 2};
Physical Surface("lid") = {upper[0], upper[6]};
Physical Volume("fluid") = {lower[1], lower[7], upper[1], upper[7]};
Physical Volume("again") = {lower[1]};
