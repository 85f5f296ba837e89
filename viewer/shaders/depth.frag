// A shadow map needs no colour.
void main() {}
