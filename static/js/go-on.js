// Long work is done in short requests. This page asks for the next one.
document.getElementById("go-on").requestSubmit();
