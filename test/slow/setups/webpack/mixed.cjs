// A bundle in which one file requires Sinter and another imports it must hold one copy.
const required = require('sinter');

void import('sinter').then((imported) => console.log(imported.Bootstrap === required.Bootstrap));
