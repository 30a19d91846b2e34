import { enableDiagrams } from "./diagrams.js";

enableDiagrams();
