/** The fields of a resource with every kind of value, for `shelf` and `resource`. */
export const EVERY_KIND = `
  enum Colour { COLOUR_UNSPECIFIED = 0; RED = 1; BLUE = 2; }
  message Part {
    string name = 1;
    optional int32 size = 2;
    map<string, int64> counts = 3;
    Part inner = 4;
    oneof side { string left = 5; bool right = 6; }
  }
  string text = 1;
  bytes data = 2;
  int64 large = 3;
  uint64 larger = 4;
  double real = 5;
  float short = 6;
  optional bool flag = 7;
  Colour colour = 8;
  repeated string words = 9;
  repeated Part parts = 10;
  Part part = 11;
  map<string, string> labels = 12;
  map<int32, Part> numbered = 13;
  google.protobuf.Timestamp time = 14;
  google.protobuf.Duration span = 15;
  google.protobuf.Struct json = 16;
  google.protobuf.Value value = 17;
  google.protobuf.Int32Value wrapped = 18;
  oneof choice { sint32 number = 19; Part chosen = 20; }`;
