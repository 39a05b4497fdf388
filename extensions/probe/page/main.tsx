import { render } from 'preact';
import { App } from './app.js';
import './page.css';
import './graph/graph.css';

render(<App />, document.getElementById('app')!);
