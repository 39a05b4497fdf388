// Emittery is installed in this folder alone, so the scenarios reach it through this file.
export { default as Emittery } from 'emittery';
