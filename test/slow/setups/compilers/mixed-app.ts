import type { Bootstrap } from 'sinter';
import { defaults } from 'sinter/defaults';
import { library } from './commonjs/library.js';

const application: Bootstrap = library.extensions(defaults());
export default application;
