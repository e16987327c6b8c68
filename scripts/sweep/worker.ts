// Generates each request that it is sent, which verifies it too, and answers with any failure.
import { generate, type Request } from "../../generator/index.ts";

process.on("message", (request: Request) => {
  generate(request).then(
    () => process.send!(""),
    (error: Error) => process.send!(`${error.name}: ${error.message}`),
  );
});
