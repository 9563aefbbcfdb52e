// Sends files to the server one by one as plain streams, and shows how far it is.
(() => {
  const zone = () => document.querySelector(".drop-zone");
  const tell = (data) =>
    dash_clientside.set_props("data-uploaded", { data: { ...data, at: Date.now() } });
  let sending = null;

  function send(file, onProgress) {
    return new Promise((resolve, reject) => {
      const request = (sending = new XMLHttpRequest());
      request.open("POST", `${zone().dataset.url}?${new URLSearchParams({ name: file.name })}`);
      request.responseType = "json";
      request.upload.onprogress = ({ loaded }) => onProgress(loaded);
      request.onload = () =>
        request.status === 201
          ? resolve(request.response)
          : reject(request.response?.error ?? `${file.name} was refused (${request.status}).`);
      request.onerror = () =>
        reject(`${file.name} could not be sent. Is it a folder, or has the server stopped?`);
      request.onabort = () => reject("");
      request.send(file);
    });
  }

  async function upload(files, purpose) {
    if (sending || !files.length) return;
    const here = zone();
    const most = Number(here.dataset.mostBytes);
    const tooBig = files.find((file) => file.size > most);
    if (tooBig) {
      const limit = `${most.toLocaleString("en-US")} bytes (OFFBEAT_MAX_FILE_BYTES)`;
      return tell({ error: `${tooBig.name}: it is over the limit of ${limit}.` });
    }
    const total = files.reduce((sum, file) => sum + file.size, 1);
    const bar = document.getElementById("data-upload-bar");
    const status = document.getElementById("data-upload-status");
    const stored = [];
    let sent = 0;
    here.classList.add("uploading");
    try {
      for (const file of files) {
        status.textContent = `Uploading ${file.name}`;
        stored.push(await send(file, (loaded) => (bar.value = (sent + loaded) / total)));
        sent += file.size;
      }
      if (zone()) tell({ files: stored, purpose });
    } catch (error) {
      if (zone()) tell({ error: String(error) });
    } finally {
      sending = null;
      bar.value = 0;
      here.classList.remove("uploading");
    }
  }

  addEventListener("click", ({ target }) => {
    const purpose = target.closest?.("[data-upload]")?.dataset.upload;
    if (purpose === "cancel") return sending?.abort();
    if (!purpose) return;
    const picker = Object.assign(document.createElement("input"), { type: "file", multiple: true });
    picker.onchange = () => upload([...picker.files], purpose);
    picker.click();
  });

  for (const name of ["dragover", "dragleave", "drop"]) {
    addEventListener(name, (event) => {
      if (!zone() || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      zone().classList.toggle("dragged-over", name === "dragover");
      if (name === "drop") upload([...event.dataTransfer.files], "new");
    });
  }
})();
