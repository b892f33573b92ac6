import { testFeatures } from "./features";

testFeatures("playground");
