// Records the outcomes that are in a file.

import type { JSX } from "preact";

import { send } from "../api/outbox";
import type { PoolProps } from "../pools/kind";
import { Action, Dialog, Field, Form } from "../ui/controls";
import { tell } from "../ui/notices";
import { count } from "../words";
import { withPlace } from "./parse";
import { Upload } from "./upload";

/** `noun` is what one outcome is called. */
export function UploadOutcomes({ pool, noun }: PoolProps & { noun: string }): JSX.Element {
  return (
    <Dialog opener={`Upload ${noun}s…`} title={`Upload ${noun}s`}>
      {(close) => (
        <>
          <Upload what="outcomes" parent={pool.name} label="Drop the sheet that has been filled in here">
            {(parsed) => (
              <Form
                submit={`Record the ${noun}s`}
                run={async ({ pendingOnly }) => {
                  const request = { parent: pool.name, reports: parsed.reports, pendingOnly: Boolean(pendingOnly) };
                  const { recordedCount } = await withPlace(parsed, send("batchReportOutcomes", request));
                  tell(`Recorded ${count(recordedCount, `new ${noun}`)}.`);
                  close();
                }}
              >
                <Field name="pendingOnly" type="checkbox" label={`Pass over rows whose ${noun} is not awaited`} />
              </Form>
            )}
          </Upload>
          <Action run={close}>Close</Action>
        </>
      )}
    </Dialog>
  );
}
