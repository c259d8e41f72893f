import { render } from 'preact';
import { App } from './app.tsx';
import { setParams } from './router.tsx';
import { ignoreRepeats } from './ui/repeats.ts';
import './styles/text.css';
import './styles/frame.css';
import './styles/controls.css';
import './styles/overlays.css';
import './styles/labels.css';
import './styles/tables.css';
import './styles/figures.css';
import './styles/portals.css';
import './styles/roles.css';
import './styles/users.css';
import './styles/report.css';
import './styles/reviews.css';

// The server has put the choice in a cookie. Left in the address, it would be forced on whoever is sent the link.
setParams({ lang: '' });
ignoreRepeats();
render(<App />, document.body.appendChild(document.createElement('div')));
