/** What went to the trash with an entry. Each level is fetched when it is opened. */

import { useState } from "preact/hooks";
import type { Content, Entry } from "../../src/recovery/messages.js";
import { counted, labelOf } from "../../src/recovery/words.js";
import { Icon } from "../shell/icon.js";
import { FailureNotice, Loading } from "../shell/notices.js";
import { Path } from "../shell/path.js";
import { useSession } from "../state/session.js";
import { useLoad } from "../state/use-load.js";
import { Fields } from "./fields.js";

export function Tree({ entry, under }: { entry: Entry; under: string }) {
  const { server } = useSession();
  const [shown, setShown] = useState({ earlier: [] as Content[], page_token: "" });
  const { value, failure, isCurrent, retry } = useLoad(
    async (signal) => {
      const page = await server.contents(entry, { under, page_token: shown.page_token }, signal);
      return { ...page, results: [...shown.earlier, ...page.results] };
    },
    [shown],
  );
  const { results = [], next_page_token: page_token } = value ?? {};

  return (
    <div class="tree">
      {results.map((content) => (
        <Branch key={content.original_path} entry={entry} content={content} under={under} />
      ))}
      {failure && <FailureNotice failure={failure} retry={retry} />}
      {!isCurrent && !failure && <Loading>Loading…</Loading>}
      {page_token && (
        <button type="button" onClick={() => setShown({ earlier: results, page_token })}>
          Show more
        </button>
      )}
    </div>
  );
}

function Branch({ entry, content, under }: { entry: Entry; content: Content; under: string }) {
  const [isOpen, setOpen] = useState(false);
  const { original_path, child_count, resource } = content;
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <Icon name="chevron" />
        <Path path={original_path.slice(under.length + 1)} />
        <bdi class="label">{labelOf(resource)}</bdi>
        {child_count > 0 && <span class="badge">{counted(child_count, "child", "children")}</span>}
      </summary>
      {isOpen && (
        <div class="branch">
          <Fields resource={resource} />
          {child_count > 0 && <Tree entry={entry} under={original_path} />}
        </div>
      )}
    </details>
  );
}
