import { testFeatures } from "./features";

testFeatures("excel");
