/** Declarations for the internal subset of a DOCTYPE. The external tests have xmllint judge both lists. */
export const MALFORMED_DECLARATIONS = [
  '<!ATTLIST a c CDATA #required d CDATA "2">',
  '<!ATTLIST a c cdata "1">',
  '<!ATTLIST a c TEXT "1">',
  '<!ATTLIST a c CDATA>',
  '<!ATTLIST a c CDATA #FIXED>',
  '<!ATTLIST a c CDATA "1"d CDATA "2">',
  '<!ATTLIST a c (x y) "x">',
  '<!ATTLIST a c () "x">',
  '<!ATTLIST b c CDATA "<">',
  '<!ATTLIST a 1c CDATA "1">',
  '<!ATTLIST >',
  '<!ENTITY % p "c CDATA #IMPLIED"><!ATTLIST a %p;>',
  '<!ENTITY e "1" "2">',
  '<!ENTITY 1e "1">',
  '<!ENTITY e SYSTEM>',
  '<!ENTITY e PUBLIC "id">',
  '<!ENTITY e "a & b">',
  '<!ENTITY e "&#;">',
  '<!ENTITY % p "1"><!ENTITY e "%p;">',
];

export const SOUND_DECLARATIONS = [
  '<!ATTLIST a>',
  '<!ATTLIST a\n  c ( x | y-1 ) "x"\n  d IDREFS #IMPLIED e NMTOKENS #FIXED \'1 2\'\n>',
  '<!ATTLIST a xml:lang CDATA "100%" n NOTATION (gif) #IMPLIED>',
  '<!ENTITY e "&#37; &amp; &f; <b/>" >',
  '<!ENTITY e PUBLIC "id" "a%20b.xml">',
  '<!ENTITY e SYSTEM "a.gif" NDATA gif>',
];
