import { checkCorpus } from "./corpus.ts";

checkCorpus(new URL("../tools/corpus/", import.meta.url));
