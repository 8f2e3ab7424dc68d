/* The entry of the bundles that hold `prove` and one language, which start sooner than the whole command. */
import { runProgram } from "./program.js";
import { addProve } from "./prove.js";

runProgram([addProve]);
