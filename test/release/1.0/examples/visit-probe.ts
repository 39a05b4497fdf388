// Starts the Probe example, asks for its pages, and stops it with a signal.
const { log } = console;
let printed = '';
console.log = (line: string) => (printed += line);

await import('./probe/main.js');
const origin = /http:\S+/.exec(printed)![0];
log(printed);

for (const path of ['', 'probe/', 'probe/nothing']) {
  const response = await fetch(origin + path);
  log(`/${path}`, response.status, /<title>.*?<\/title>/.exec(await response.text())?.[0]);
}
process.kill(process.pid, 'SIGINT');
