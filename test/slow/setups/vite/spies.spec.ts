import { expect, test, vi } from 'vitest';
import { testSpies } from './spies.js';

testSpies(test, expect, vi);
