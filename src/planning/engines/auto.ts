// The default engine.
import { solve } from "../search/solve.ts";

export const auto = solve;
