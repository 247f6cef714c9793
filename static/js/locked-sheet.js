// A sheet that was locked while this browser still held entries for it. They are listed, not lost.
import { listUnsaved } from "./sheet/unsaved.js";

listUnsaved(document.getElementById("unsaved"));
