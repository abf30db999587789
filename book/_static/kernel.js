// The server sends this as part of server.js. It asks for the page's kernel at once, so that the kernel starts while
// the page is still loading. Then live.js joins it.
{
  const server = window.geoprimerServer;
  // The cookie is read each time, since a login in another tab changes it. Of several, the first has the longest path,
  // and is this server's. A redirect would lead to a login page, and look like success.
  server.request = (address, options) => fetch(address, {
    headers: { "X-XSRFToken": document.cookie.match(/(?:^|; )_xsrf=([^;]*)/)?.[1] },
    redirect: "manual",
    ...options,
  });
  server.notebookName = document.querySelector('meta[name="geoprimer-notebook"]')?.content;
  if (server.notebookName) {
    server.sessionPath = server.request(server.sessionAddress, { method: "POST" }).then(async (response) => {
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      const { id, path } = await response.json();
      addEventListener("pagehide", () => {
        server.request(`${server.baseUrl}api/sessions/${id}`, { method: "DELETE", keepalive: true }).catch(() => {});
      });
      return path;
    });
    server.sessionPath.catch(() => {}); // live.js reports it
  }
  server.parsed = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  import("./live.js");
}
