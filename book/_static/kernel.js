// The server sends this as part of server.js. It asks for the page's kernel at once, so that the kernel starts while
// the page is still loading. Then live.js joins it.
{
  const server = window.geoprimerServer;
  const headers = { "X-XSRFToken": document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] };
  server.notebookName = document.querySelector('meta[name="geoprimer-notebook"]')?.content;
  if (server.notebookName) {
    server.sessionPath = fetch(server.sessionAddress, { method: "POST", headers }).then(async (response) => {
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      const { id, path } = await response.json();
      addEventListener("pagehide", () => {
        fetch(`${server.baseUrl}api/sessions/${id}`, { method: "DELETE", keepalive: true, headers }).catch(() => {});
      });
      return path;
    });
    server.sessionPath.catch(() => {}); // live.js reports it
  }
  server.parsed = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  import("./live.js");
}
