import { useEffect, useRef, useState } from "preact/hooks";
import { Blank } from "./notices.js";

interface Props {
  /** Why the last token would not do. */
  refusal: string | undefined;
  onToken(token: string): void;
}

export function SignIn({ refusal, onToken }: Props) {
  const [text, setText] = useState("");
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => field.current?.focus(), []);
  const token = text.trim().replace(/^Bearer\s+/i, "");
  // No header could carry anything else.
  const isMangled = /[^!-~]/.test(token);
  const complaint = isMangled ? "A token has no spaces or special characters." : refusal;

  function submit(event: Event): void {
    event.preventDefault();
    if (isMangled) return;
    onToken(token);
    setText("");
  }

  return (
    <form class="card gate" onSubmit={submit}>
      <Blank icon="lock" title="This trash needs a token">
        <p>Paste an access token from your identity provider. It is kept for this tab only.</p>
      </Blank>
      {complaint && (
        <p class="callout bad" role="alert">
          {complaint}
        </p>
      )}
      <label class="field">
        Access token
        <input
          ref={field}
          type="password"
          autocomplete="off"
          required
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
      </label>
      <button type="submit" class="primary">
        Open the trash
      </button>
    </form>
  );
}
