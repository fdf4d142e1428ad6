import { Fragment } from "preact";
import { idOf } from "../format.js";

/** A resource's path with its own ID in front of the eye. A long one breaks after a slash. */
export const Path = ({ path }: { path: string }) => (
  <span class="path">
    {path
      .split("/")
      .slice(0, -1)
      .map((segment, index) => (
        <Fragment key={index}>
          {segment}/<wbr />
        </Fragment>
      ))}
    <b>{idOf(path)}</b>
  </span>
);
