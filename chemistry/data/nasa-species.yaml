# Species for the shipped mechanisms.
# Polynomials: McBride, Gordon and Reno, NASA TM-4513 (1993), as given in Cantera's nasa_gas.yaml; CH2CHO, which
# that report lacks, from GRI-Mech 3.0. Lennard-Jones data: GRI-Mech 3.0, as given in Cantera's gri30.yaml;
# C2H4O (ethylene oxide) takes those of its isomer CH3CHO.

species:
- name: H2
  composition: {H: 2}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [2.34433112, 0.00798052075, -1.9478151e-05, 2.01572094e-08, -7.37611761e-12, -917.935173, 0.683010238]
    - [2.93286579, 0.000826607967, -1.46402335e-07, 1.54100359e-11, -6.88804432e-16, -813.065597, -1.02432887]
  transport: {model: gas, geometry: linear, well-depth: 38, diameter: 2.92, rotational-relaxation: 280,
    polarizability: 0.79}
- name: O2
  composition: {O: 2}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [3.78245636, -0.00299673415, 9.847302e-06, -9.68129508e-09, 3.24372836e-12, -1063.94356, 3.65767573]
    - [3.66096083, 0.000656365523, -1.41149485e-07, 2.05797658e-11, -1.29913248e-15, -1215.97725, 3.41536184]
  transport: {model: gas, geometry: linear, well-depth: 107.4, diameter: 3.458, rotational-relaxation: 3.8,
    polarizability: 1.6}
- name: H2O
  composition: {H: 2, O: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [4.19864056, -0.0020364341, 6.52040211e-06, -5.48797062e-09, 1.77197817e-12, -30293.7267, -0.849032208]
    - [2.67703787, 0.00297318329, -7.7376969e-07, 9.44336689e-11, -4.26900959e-15, -29885.8938, 6.88255571]
  transport: {model: gas, geometry: nonlinear, well-depth: 572.4, diameter: 2.605, dipole: 1.844, rotational-relaxation: 4}
- name: OH
  composition: {H: 1, O: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [3.99201543, -0.00240131752, 4.61793841e-06, -3.88113333e-09, 1.3641147e-12, 3615.08056, -0.103925458]
    - [2.83864607, 0.00110725586, -2.93914978e-07, 4.20524247e-11, -2.42169092e-15, 3943.95852, 5.84452662]
  transport: {model: gas, geometry: linear, well-depth: 80, diameter: 2.75}
- name: H
  composition: {H: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [2.5, 0, 0, 0, 0, 25473.6599, -0.446682853]
    - [2.50000286, -5.65334214e-09, 3.63251723e-12, -9.1994972e-16, 7.95260746e-20, 25473.6589, -0.446698494]
  transport: {model: gas, geometry: atom, well-depth: 145, diameter: 2.05}
- name: O
  composition: {O: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [3.1682671, -0.00327931884, 6.64306396e-06, -6.12806624e-09, 2.11265971e-12, 29122.2592, 2.05193346]
    - [2.54363697, -2.73162486e-05, -4.1902952e-09, 4.95481845e-12, -4.79553694e-16, 29226.012, 4.92229457]
  transport: {model: gas, geometry: atom, well-depth: 80, diameter: 2.75}
- name: HO2
  composition: {H: 1, O: 2}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [4.30179801, -0.00474912051, 2.11582891e-05, -2.42763894e-08, 9.29225124e-12, 294.80804, 3.71666245]
    - [4.17228728, 0.00188117647, -3.46277408e-07, 1.94657853e-11, 1.76254294e-16, 61.8102964, 2.95767746]
  transport: {model: gas, geometry: nonlinear, well-depth: 107.4, diameter: 3.458, rotational-relaxation: 1}
- name: H2O2
  composition: {H: 2, O: 2}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [4.27611269, -0.000542822417, 1.67335701e-05, -2.15770813e-08, 8.62454363e-12, -17754.2989, 3.43505074]
    - [4.57333537, 0.0040498407, -1.29479479e-06, 1.9728171e-10, -1.13402846e-14, -18054.8121, 0.704278488]
  transport: {model: gas, geometry: nonlinear, well-depth: 107.4, diameter: 3.458, rotational-relaxation: 3.8}
- name: N2
  composition: {N: 2}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [3.53100528, -0.000123660987, -5.02999437e-07, 2.43530612e-09, -1.40881235e-12, -1046.97628, 2.96747468]
    - [2.95257626, 0.00139690057, -4.92631691e-07, 7.86010367e-11, -4.60755321e-15, -923.948645, 5.87189252]
  transport: {model: gas, geometry: linear, well-depth: 97.53, diameter: 3.621, rotational-relaxation: 4,
    polarizability: 1.76}
- name: AR
  composition: {Ar: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 6000]
    data:
    - [2.5, 0, 0, 0, 0, -745.375, 4.37967491]
  transport: {model: gas, geometry: atom, well-depth: 136.5, diameter: 3.33}
- name: CO
  composition: {C: 1, O: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [3.57953347, -0.00061035368, 1.01681433e-06, 9.07005884e-10, -9.04424499e-13, -14344.086, 3.50840928]
    - [3.04848583, 0.00135172818, -4.85794075e-07, 7.88536486e-11, -4.69807489e-15, -14266.1171, 6.0170979]
  transport: {model: gas, geometry: linear, well-depth: 98.1, diameter: 3.65, rotational-relaxation: 1.8,
    polarizability: 1.95}
- name: CO2
  composition: {C: 1, O: 2}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [2.35677352, 0.00898459677, -7.12356269e-06, 2.45919022e-09, -1.43699548e-13, -48371.9697, 9.90105222]
    - [4.63659493, 0.00274131991, -9.95828531e-07, 1.60373011e-10, -9.16103468e-15, -49024.9341, -1.93534855]
  transport: {model: gas, geometry: linear, well-depth: 244, diameter: 3.763, rotational-relaxation: 2.1,
    polarizability: 2.65}
- name: HCO
  composition: {C: 1, H: 1, O: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [4.22118584, -0.00324392532, 1.37799446e-05, -1.33144093e-08, 4.33768865e-12, 3839.56496, 3.39437243]
    - [3.64896209, 0.00308090819, -1.12429876e-06, 1.86308085e-10, -1.13951828e-14, 3712.09048, 5.06147406]
  transport: {model: gas, geometry: nonlinear, well-depth: 498, diameter: 3.59}
- name: CH2O
  composition: {C: 1, H: 2, O: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [4.79372315, -0.00990833369, 3.73220008e-05, -3.79285261e-08, 1.31772652e-11, -14308.9567, 0.6028129]
    - [3.16952654, 0.00619320583, -2.25056377e-06, 3.6597568e-10, -2.2014947e-14, -14478.4444, 6.04209449]
  transport: {model: gas, geometry: nonlinear, well-depth: 498, diameter: 3.59, rotational-relaxation: 2}
- name: CH3
  composition: {C: 1, H: 3}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [3.6735904, 0.00201095175, 5.73021856e-06, -6.87117425e-09, 2.54385734e-12, 16444.9988, 1.60456433]
    - [2.96866033, 0.00580717546, -1.97778534e-06, 3.07278752e-10, -1.78853897e-14, 16538.8869, 4.77944503]
  transport: {model: gas, geometry: linear, well-depth: 144, diameter: 3.8}
- name: C2H2
  composition: {C: 2, H: 2}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [0.808681094, 0.0233615629, -3.55171815e-05, 2.80152437e-08, -8.50072974e-12, 26428.9807, 13.9397051]
    - [4.65878504, 0.00488396547, -1.60828775e-06, 2.46974226e-10, -1.3860568e-14, 25759.4044, -3.99834772]
  transport: {model: gas, geometry: linear, well-depth: 209, diameter: 4.1, rotational-relaxation: 2.5}
- name: C2H3
  composition: {C: 2, H: 3}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [3.21246645, 0.00151479162, 2.59209412e-05, -3.57657847e-08, 1.47150873e-11, 34859.8468, 8.51054025]
    - [4.35105055, 0.00749330091, -2.64314586e-06, 4.21285906e-10, -2.49896119e-14, 34154.6181, 0.571676529]
  transport: {model: gas, geometry: nonlinear, well-depth: 209, diameter: 4.1, rotational-relaxation: 1}
- name: C2H4
  composition: {C: 2, H: 4}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [3.95920148, -0.00757052247, 5.70990292e-05, -6.91588753e-08, 2.69884373e-11, 5089.77593, 4.09733096]
    - [3.99182761, 0.010483391, -3.71721385e-06, 5.94628514e-10, -3.53630526e-14, 4268.65819, -0.269052151]
  transport: {model: gas, geometry: nonlinear, well-depth: 280.8, diameter: 3.971, rotational-relaxation: 1.5}
- name: C2H5
  composition: {C: 2, H: 5}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [4.30646568, -0.00418658892, 4.97142807e-05, -5.99126606e-08, 2.30509004e-11, 12841.6265, 4.70720924]
    - [4.28800535, 0.0124337374, -4.41383829e-06, 7.06526943e-10, -4.20341856e-14, 12056.42, 0.845299623]
  transport: {model: gas, geometry: nonlinear, well-depth: 252.3, diameter: 4.302, rotational-relaxation: 1.5}
- name: CH2CO
  composition: {C: 2, H: 2, O: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [2.1358363, 0.0181188721, -1.73947474e-05, 9.34397568e-09, -2.01457615e-12, -7042.91804, 12.215648]
    - [5.75793307, 0.00634911413, -2.25814835e-06, 3.62026733e-10, -2.15651204e-14, -7978.78384, -6.1077215]
  transport: {model: gas, geometry: nonlinear, well-depth: 436, diameter: 3.97, rotational-relaxation: 2}
- name: CH2CHO
  composition: {C: 2, H: 3, O: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [300, 1000, 5000]
    data:
    - [3.409062, 0.010738574, 1.891492e-06, -7.158583e-09, 2.867385e-12, 1521.4766, 9.55829]
    - [5.97567, 0.008130591, -2.743624e-06, 4.070304e-10, -2.176017e-14, 490.3218, -5.045251]
  transport: {model: gas, geometry: nonlinear, well-depth: 436, diameter: 3.97, rotational-relaxation: 2}
- name: C2H4O
  composition: {C: 2, H: 4, O: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [3.75904931, -0.00944119292, 8.0309677e-05, -1.00807756e-07, 4.00398357e-11, -7560.81402, 7.8497703]
    - [5.48888429, 0.0120460231, -4.33361545e-06, 7.00269e-10, -4.1948187e-14, -9180.47576, -7.08063868]
  transport: {model: gas, geometry: nonlinear, well-depth: 436, diameter: 3.97, rotational-relaxation: 2}
- name: CH
  composition: {C: 1, H: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [3.48981665, 0.000323835541, -1.68899065e-06, 3.16217327e-09, -1.40609067e-12, 70797.2934, 2.08401108]
    - [2.52090627, 0.00176537235, -4.61475705e-07, 5.92885472e-11, -3.34731962e-15, 71131.4363, 7.40532163]
  transport: {model: gas, geometry: linear, well-depth: 80, diameter: 2.75}
- name: CH2
  composition: {C: 1, H: 2}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [3.74484879, 0.00117960823, 1.94502264e-06, -2.52932506e-09, 1.12447631e-12, 45579.9523, 1.62850125]
    - [2.77723166, 0.00383663476, -1.3485322e-06, 2.11641255e-10, -1.23445662e-14, 45859.0304, 6.67286429]
  transport: {model: gas, geometry: linear, well-depth: 144, diameter: 3.8}
- name: CH4
  composition: {C: 1, H: 4}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [5.14987613, -0.0136709788, 4.91800599e-05, -4.84743026e-08, 1.66693956e-11, -10246.6476, -4.64130376]
    - [1.63552643, 0.0100842795, -3.36916254e-06, 5.34958667e-10, -3.15518833e-14, -10005.6455, 9.99313326]
  transport: {model: gas, geometry: nonlinear, well-depth: 141.4, diameter: 3.746, rotational-relaxation: 13,
    polarizability: 2.6}
- name: CH3O
  composition: {C: 1, H: 3, O: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [3.26524894, 0.00330300117, 1.70493964e-05, -2.27104476e-08, 8.8075652e-12, 333.281488, 7.4256804]
    - [4.26676538, 0.0078538011, -2.83739943e-06, 4.59039659e-10, -2.74426084e-14, -340.073227, 0.385637447]
  transport: {model: gas, geometry: nonlinear, well-depth: 417, diameter: 3.69, dipole: 1.7, rotational-relaxation: 2}
- name: C2H
  composition: {C: 2, H: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [2.88965733, 0.0134099611, -2.84769501e-05, 2.94791045e-08, -1.09331511e-11, 66839.3932, 6.22296438]
    - [3.36118395, 0.00438989724, -1.62772218e-06, 2.60556663e-10, -1.52939305e-14, 67049.2214, 5.57127542]
  transport: {model: gas, geometry: linear, well-depth: 209, diameter: 4.1, rotational-relaxation: 2.5}
- name: N
  composition: {N: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [2.5, 0, 0, 0, 0, 56104.6378, 4.19390932]
    - [2.41594293, 0.0001748906, -1.19023667e-07, 3.02262387e-11, -2.0360979e-15, 56133.7748, 4.64960986]
  transport: {model: gas, geometry: atom, well-depth: 71.4, diameter: 3.298}
- name: NO
  composition: {N: 1, O: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [4.21859896, -0.00463988124, 1.10443049e-05, -9.34055507e-09, 2.80554874e-12, 9845.09964, 2.28061001]
    - [3.26071234, 0.00119101135, -4.29122646e-07, 6.94481463e-11, -4.03295681e-15, 9921.43132, 6.36900518]
  transport: {model: gas, geometry: linear, well-depth: 97.53, diameter: 3.621, rotational-relaxation: 4,
    polarizability: 1.76}
- name: NO2
  composition: {N: 1, O: 2}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [3.94403907, -0.00158547444, 1.66578984e-05, -2.04754478e-08, 7.83503265e-12, 2896.59865, 6.31196225]
    - [4.88474429, 0.00217241639, -8.2807902e-07, 1.57477293e-10, -1.05110549e-14, 2316.48462, -0.117357075]
  transport: {model: gas, geometry: nonlinear, well-depth: 200, diameter: 3.5, rotational-relaxation: 1}
- name: HNO
  composition: {H: 1, N: 1, O: 1}
  thermo:
    model: NASA7
    reference-pressure: 1 bar
    temperature-ranges: [200, 1000, 6000]
    data:
    - [4.53525882, -0.0056854691, 1.85199976e-05, -1.71883674e-08, 5.5583309e-12, 11039.8805, 1.74314734]
    - [3.16554762, 0.00300005132, -3.94350282e-07, -3.85787491e-11, 7.08091931e-15, 11194.4169, 7.64764695]
  transport: {model: gas, geometry: nonlinear, well-depth: 116.7, diameter: 3.492, rotational-relaxation: 1}
