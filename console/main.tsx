/** The recovery console: a client of the Trash and History services, for any API on the engine. */

import { render } from "preact";
import { App } from "./shell/app.js";
import "./styles/index.css";

render(<App />, document.getElementById("console") ?? document.body);
