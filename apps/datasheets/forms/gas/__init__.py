"""The data sheets of ASTM D1071."""
