import { checkCorpus } from "./corpus.ts";

checkCorpus(new URL("../shell/corpus", import.meta.url));
