/** The frame of the page, and the way in: a token first, if the server asks for one. */

import { useState } from "preact/hooks";
import { type Failure, ROOT } from "../api/http.js";
import { Server } from "../api/server.js";
import { Browser } from "../browse/browser.js";
import { Session, SessionContext } from "../state/session.js";
import { useLoad } from "../state/use-load.js";
import { useTabStorage } from "../state/use-tab-storage.js";
import { FailureNotice, Loading } from "./notices.js";
import { Path } from "./path.js";
import { SignIn } from "./sign-in.js";

export function App() {
  const [token, keepToken] = useTabStorage("token");
  const [refused, setRefused] = useState<Failure>();
  const [signIns, setSignIns] = useState(0);
  const opening = useLoad(
    async (signal) => {
      const server = new Server(token, setRefused);
      const description = await server.describe(signal);
      return new Session(server, description, await server.describeHistory(signal));
    },
    [token, signIns],
  );
  const session = opening.isCurrent && !refused ? opening.value : undefined;
  const { api, caller, tenant } = session?.description ?? {};

  function signIn(next: string): void {
    keepToken(next);
    setRefused(undefined);
    setSignIns(signIns + 1);
  }

  /** Undefined if nothing is wrong with the token. */
  function refusalOfToken(): string | undefined {
    const failure = refused ?? (opening.failure?.status === 403 ? opening.failure : undefined);
    if (token && failure) return `The server refused the token. ${failure.message}`;
    if (session?.may("restore") !== false) return undefined;
    return `The token of ${caller} lacks the scope ${api}.restore. Paste one that has it.`;
  }

  function content() {
    const refusal = refusalOfToken();
    if (refused || refusal) return <SignIn refusal={refusal} onToken={signIn} />;
    if (opening.failure) return <FailureNotice failure={opening.failure} retry={opening.retry} />;
    if (!session) return <Loading>Opening the trash…</Loading>;
    return (
      <SessionContext.Provider value={session}>
        <Browser />
      </SessionContext.Provider>
    );
  }

  return (
    <>
      <header class="masthead">
        <img src={new URL("console/icon.svg", ROOT).href} alt="" width="28" height="28" />
        <h1>Recovery console</h1>
        {api && <span class="badge">{api}</span>}
        {tenant && (
          <span class="tenant">
            The trash of <Path path={tenant} />
          </span>
        )}
        <nav aria-label="Account and help">
          {caller && <bdi class="caller">{caller}</bdi>}
          {token && (
            <button type="button" class="link" onClick={() => signIn("")}>
              Forget token
            </button>
          )}
          <a href={new URL("docs", ROOT).href}>API explorer</a>
        </nav>
      </header>
      <main>{content()}</main>
    </>
  );
}
