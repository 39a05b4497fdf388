import { testSpies } from './spies';

testSpies(test, expect, jest);
