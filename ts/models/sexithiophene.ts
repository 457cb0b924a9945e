import { defineSelfExchange } from "./self-exchange.js";

/**
 * The modes of planar all-trans alpha-sexithiophene and of its cation, in cm-1. They are our own calculation, since Nan
 * et al. 2010 give no table, and sum to 1235 cm-1 where theirs sum to 2061. docs/models.md says how they were made.
 */
const MOLECULES = [
  {
    frequencies: [
      47.6, 103.2, 128.8, 288.3, 304.9, 381, 384.6, 490.5, 603.6, 669.5, 703.6, 719.8, 729.6, 835, 853.1, 874.1, 1055,
      1072.3, 1077.5, 1091.1, 1175.5, 1184.4, 1205.3, 1218.3, 1246.8, 1319.4, 1355.5, 1363.6, 1433.3, 1444.5, 1446.7,
      1514.7, 1550.6, 1571.5, 3126.1, 3134, 3135.4,
    ],
    reorganizations: [
      0.1, 24.9, 10.1, 0.9, 15, 0.1, 1.1, 0.7, 1.1, 1, 12, 1.3, 15.7, 4.4, 6.6, 10.8, 8.4, 0.2, 1.6, 0.4, 0.1, 1.3,
      97.4, 6.6, 0.8, 0.8, 3.6, 138.9, 101.2, 10.1, 147.4, 1.7, 3.5, 0.5, 0.1, 0.2, 0.1,
    ],
  },
  {
    frequencies: [
      48.3, 104.3, 129.3, 290.3, 305.8, 382, 386.1, 490.5, 601.7, 666.8, 700.3, 701.1, 705.2, 722.4, 843.2, 858.7,
      872.4, 1059.4, 1071.9, 1078.6, 1096.2, 1151.4, 1173.9, 1201.9, 1213.3, 1249.5, 1308, 1354.9, 1377.8, 1401.5,
      1432.8, 1440.6, 1477.8, 1514.8, 1534.7, 3142.1, 3145.4,
    ],
    reorganizations: [
      0.1, 25.9, 9.5, 0.6, 14.8, 0.4, 0.8, 0.8, 1.2, 1, 17.8, 0.6, 0.1, 13.2, 1.8, 6.3, 13.8, 4.2, 0.1, 1, 0.6, 0.5,
      1.9, 122.5, 16.8, 2, 2, 40.3, 179.4, 43.7, 51.5, 12, 8, 7.8, 1, 0.1, 0.1,
    ],
  },
];

export const sexithiophene = defineSelfExchange(
  {
    name: "sexithiophene",
    summary: "Hole transfer in sexithiophene, in 74 modes of our own calculation, not those of Nan et al. 2010",
  },
  "5.8 cm-1",
  MOLECULES,
);
