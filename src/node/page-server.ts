import { once } from "node:events";
import { createServer, type Server } from "node:http";

const LOOPBACK = "127.0.0.1";

/** Serves one page from memory, to this machine alone. No request can name a file. */
export async function servePage(html: string, port: number): Promise<{ server: Server; url: string }> {
  const server = createServer(({ method, url = "" }, response) => {
    const isPage = ["/", "/index.html"].includes(url.split("?")[0]);
    const status = method !== "GET" && method !== "HEAD" ? 405 : isPage ? 200 : 404;
    response.writeHead(status, {
      "Content-Type": `text/${status === 200 ? "html" : "plain"}; charset=utf-8`,
      "Cache-Control": "no-cache",
      "X-Content-Type-Options": "nosniff",
      Allow: "GET, HEAD",
    });
    response.end(status === 200 ? html : "Only the playground is served here.\n");
  });
  await once(server.listen(port, LOOPBACK), "listening");
  return { server, url: `http://${LOOPBACK}:${(server.address() as { port: number }).port}/` };
}
