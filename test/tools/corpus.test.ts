import { testCorpus } from "../support/corpus.ts";

testCorpus(new URL("corpus/", import.meta.url));
testCorpus(new URL("processes/", import.meta.url));
