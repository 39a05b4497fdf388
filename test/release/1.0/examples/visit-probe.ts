// Starts the Probe example, asks for its pages, and stops it with a signal.
const MEMBERS = ['boot', 'events', 'contexts', 'traces'];

const { log } = console;
let printed = '';
console.log = (line: string) => (printed += line);

await import('./probe/main.js');
const origin = /http:\S+/.exec(printed)![0];
log(printed);

for (const path of ['', 'probe/', 'probe/nothing', 'probe/api/activity', 'probe/api/explain']) {
  const response = await fetch(origin + path);
  log(`/${path}`, response.status, /<title>.*?<\/title>/.exec(await response.text())?.[0]);
}
const activity = (await (await fetch(`${origin}probe/api/activity`)).json()) as object;
log(MEMBERS.filter((member) => !(member in activity)));
log((await fetch(`${origin}probe/`, { method: 'POST' })).status);
process.kill(process.pid, 'SIGINT');
