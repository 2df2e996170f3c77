import { checkPrograms } from "./check-programs.ts";

checkPrograms("-O2");
