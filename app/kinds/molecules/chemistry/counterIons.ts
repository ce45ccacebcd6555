// What comes with a compound without being it, as SMILES. Charges and tautomers do not matter here.

const traces = { 'proton, water, ammonia': '[H+] O N' };

const ions = {
  metals: '[Li+] [Na+] [K+] [Rb+] [Cs+] [Mg+2] [Ca+2] [Sr+2] [Ba+2] [Al+3] [Zn+2] [Ag+] [Bi+3]',
  halides: 'F Cl Br I',
};

const inorganic = {
  'nitrate, nitrite, carbonate, thiocyanate': 'O[N+](=O)[O-] ON=O OC(=O)O SC#N',
  'sulfate, sulfite, thiosulfate, sulfamate': 'OS(=O)(=O)O OS(=O)O OS(=O)(=S)O NS(=O)(=O)O',
  'phosphate, phosphite, diphosphate': 'OP(=O)(O)O OP(O)O OP(=O)(O)OP(=O)(O)O',
  'triiodide, perchlorate, borate': 'I[I-]I [O-][Cl+3]([O-])([O-])O OB(O)O',
  'BF4, PF6, SbF6': 'F[B-](F)(F)F F[P-](F)(F)(F)(F)F F[Sb-](F)(F)(F)(F)F',
};

const solvents = {
  alcohols: 'CO CCO CCCO CC(C)O CCCCO CC(C)(C)O OCCO CC(O)CO OCC(O)CO',
  ethers: 'CCOCC C1CCOC1 C1COCCO1',
  'acetone, ethyl acetate, acetonitrile': 'CC(C)=O CCOC(C)=O CC#N',
  'DMSO, DMF, DMA': 'CS(C)=O CN(C)C=O CC(=O)N(C)C',
  'dichloromethane, chloroform': 'ClCCl ClC(Cl)Cl',
  'benzene, toluene, hexane': 'c1ccccc1 Cc1ccccc1 CCCCCC',
};

const acids = {
  'formate, acetate, propionate, butyrate': 'OC=O CC(=O)O CCC(=O)O CCCC(=O)O',
  'trifluoroacetate, trichloroacetate, dichloroacetate': 'OC(=O)C(F)(F)F OC(=O)C(Cl)(Cl)Cl OC(=O)C(Cl)Cl',
  'glycolate, lactate, pivalate': 'OCC(=O)O CC(O)C(=O)O CC(C)(C)C(=O)O',
  'oxalate, malonate, succinate, glutarate, adipate':
    'OC(=O)C(=O)O OC(=O)CC(=O)O OC(=O)CCC(=O)O OC(=O)CCCC(=O)O OC(=O)CCCCC(=O)O',
  'maleate and fumarate, malate, tartrate, citrate':
    'OC(=O)C=CC(=O)O OC(=O)CC(O)C(=O)O OC(=O)C(O)C(O)C(=O)O OC(=O)CC(O)(CC(=O)O)C(=O)O',
  'gluconate, gluceptate, glucuronate, mucate and saccharate':
    'OCC(O)C(O)C(O)C(O)C(=O)O OCC(O)C(O)C(O)C(O)C(O)C(=O)O OC1OC(C(=O)O)C(O)C(O)C1O OC(=O)C(O)C(O)C(O)C(O)C(=O)O',
  'lactobionate, glycerophosphate': 'OCC(O)C(OC1OC(CO)C(O)C(O)C1O)C(O)C(O)C(=O)O OCC(O)COP(=O)(O)O',
  'mesylate, esylate, isethionate, edisylate, triflate':
    'CS(=O)(=O)O CCS(=O)(=O)O OCCS(=O)(=O)O OS(=O)(=O)CCS(=O)(=O)O OS(=O)(=O)C(F)(F)F',
  'besylate, tosylate, closylate': 'OS(=O)(=O)c1ccccc1 Cc1ccc(cc1)S(=O)(=O)O Clc1ccc(cc1)S(=O)(=O)O',
  'napsylates, napadisylate': 'OS(=O)(=O)c1ccc2ccccc2c1 OS(=O)(=O)c1cccc2ccccc12 OS(=O)(=O)c1cccc2c(cccc12)S(=O)(=O)O',
  camsylate: 'CC1(C)C2CCC1(CS(=O)(=O)O)C(=O)C2',
  'methyl, ethyl and lauryl sulfate': 'COS(=O)(=O)O CCOS(=O)(=O)O CCCCCCCCCCCCOS(=O)(=O)O',
  'pamoate, xinafoate, 3-hydroxy-2-naphthoate':
    'OC(=O)c1cc2ccccc2c(Cc2c(O)c(cc3ccccc23)C(=O)O)c1O OC(=O)c1ccc2ccccc2c1O OC(=O)c1cc2ccccc2cc1O',
  'hibenzate, fendizoate': 'OC(=O)c1ccccc1C(=O)c1ccc(O)cc1 OC(=O)c1ccccc1C(=O)c1ccc(O)c(c1)-c1ccccc1',
  'picrate, tetraphenylborate':
    'Oc1c(cc(cc1[N+](=O)[O-])[N+](=O)[O-])[N+](=O)[O-] c1ccccc1[B-](c1ccccc1)(c1ccccc1)c1ccccc1',
};

/** Those that are also tested in their own right, and then come as salts of the above. */
const compounds = {
  'benzoate, salicylate, gentisate, mandelate, hippurate':
    'OC(=O)c1ccccc1 OC(=O)c1ccccc1O OC(=O)c1cc(O)ccc1O OC(=O)C(O)c1ccccc1 OC(=O)CNC(=O)c1ccccc1',
  'nicotinate, orotate, teoclate, ascorbate':
    'OC(=O)c1cccnc1 OC(=O)c1cc(=O)[nH]c(=O)[nH]1 Cn1c(=O)c2[nH]c(Cl)nc2n(C)c1=O OCC(O)C1OC(=O)C(O)=C1O',
  'saccharinate, cyclamate, aceturate, pidolate':
    'O=C1NS(=O)(=O)c2ccccc12 OS(=O)(=O)NC1CCCCC1 CC(=O)NCC(=O)O OC(=O)C1CCC(=O)N1',
  'palmitate, stearate, oleate': 'CCCCCCCCCCCCCCCC(=O)O CCCCCCCCCCCCCCCCCC(=O)O CCCCCCCCC=CCCCCCCCC(=O)O',
  'glycine, aspartate, glutamate, lysine, arginine':
    'NCC(=O)O NC(CC(=O)O)C(=O)O NC(CCC(=O)O)C(=O)O NCCCCC(N)C(=O)O NC(=N)NCCCC(N)C(=O)O',
  'meglumine, tromethamine, choline': 'CNCC(O)C(O)C(O)C(O)CO NC(CO)(CO)CO C[N+](C)(C)CCO',
  'olamine, diolamine, trolamine, deanol, epolamine': 'NCCO OCCNCCO OCCN(CCO)CCO CN(C)CCO OCCN1CCCC1',
  'dimethyl-, diethyl-, triethyl-, isopropyl- and tert-butylamine': 'CNC CCNCC CCN(CC)CC CC(C)N CC(C)(C)N',
  'cyclohexylamine, dicyclohexylamine': 'NC1CCCCC1 C1CCC(CC1)NC1CCCCC1',
  'ethylenediamine, benzathine': 'NCCN c1ccccc1CNCCNCc1ccccc1',
  'piperazine, piperidine, morpholine, pyridine': 'C1CNCCN1 C1CCNCC1 C1COCCN1 c1ccncc1',
  'tetramethyl-, tetraethyl- and tetrabutylammonium': 'C[N+](C)(C)C CC[N+](CC)(CC)CC CCCC[N+](CCCC)(CCCC)CCCC',
};

/** From the least to the most likely to be what a record is about. */
export const counterIons: string[][] = [traces, ions, inorganic, solvents, acids, compounds].map((group) =>
  Object.values(group).flatMap((list) => list.split(' ')),
);
