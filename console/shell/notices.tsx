/** What stands in for content that is missing, with what to do about it. */

import type { ComponentChildren } from "preact";
import type { Failure } from "../api/http.js";
import { Icon, type IconName } from "./icon.js";

export const Blank = (props: { icon: IconName; title: string; children: ComponentChildren }) => (
  <div class="blank">
    <span class="blank-icon">
      <Icon name={props.icon} />
    </span>
    <h2>{props.title}</h2>
    {props.children}
  </div>
);

export const Loading = ({ children }: { children: ComponentChildren }) => (
  <p class="loading" role="status">
    {children}
  </p>
);

const TITLES: Partial<Record<number, string>> = {
  0: "The server cannot be reached",
  400: "The server cannot use this request",
  403: "The server refused this",
  404: "It is not there any more",
  429: "The server is busy",
  502: "The server cannot be reached",
  503: "The server is not available",
  504: "The server took too long",
};

interface FailureProps {
  failure: Failure;
  retry?: () => void;
  children?: ComponentChildren;
}

export const FailureNotice = ({ failure, retry, children }: FailureProps) => (
  <div class="callout bad" role="alert">
    <Icon name="alert" />
    <p>
      <strong>{TITLES[failure.status] ?? "Something went wrong"}.</strong> {failure.message}
      {retry && failure.isPassing && " This page keeps trying."} {children}
    </p>
    {retry && (
      <button type="button" onClick={retry}>
        Try again
      </button>
    )}
  </div>
);
