import { testPrograms } from "./support/test-programs.ts";

testPrograms("-O0");
