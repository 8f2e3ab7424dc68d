import { addBench } from "./bench.js";
import { addCheck } from "./check.js";
import { addClassify } from "./classify.js";
import { addConvert } from "./convert.js";
import { addDeduce } from "./deduce.js";
import { addPlayground } from "./playground.js";
import { addProve } from "./prove.js";
import { addStrategies } from "./strategies.js";
import { addUnify } from "./unify.js";
import { runProgram } from "./program.js";

runProgram([addProve, addCheck, addClassify, addConvert, addDeduce, addUnify, addStrategies, addBench, addPlayground]);
