import { testCorpus } from "../support/corpus.ts";

testCorpus(new URL("corpus", import.meta.url));
