// Prints the resident program, to be saved as a .script file and loaded on the robot.
import { RESIDENT_PROGRAM } from "./program.ts";

process.stdout.write(RESIDENT_PROGRAM);
