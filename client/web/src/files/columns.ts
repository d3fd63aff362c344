// The columns that a heading can be taken for, in words, by the kind of table that has them.

export const COLUMNS: Record<string, Record<string, string>> = {
  "Guest list": {
    name: "Name",
    first_name: "First name",
    last_name: "Last name",
    id: "Id or badge number",
    gender: "Gender",
    seeking: "Whom they seek",
    age: "Age",
    age_range: "Ages they seek",
    min_age: "Youngest they seek",
    max_age: "Oldest they seek",
    email: "Email",
    phone: "Phone",
    contact: "Other contact details",
    group: "Group (they meet only within it)",
    company: "Party (they never meet within it)",
    table: "Table that they never leave",
    available: "Rounds that they are there for",
    patience: "Failures that they put up with",
  },
  "Kidney registry": {
    donor: "Donor’s id",
    donor_blood: "Donor’s blood group",
    donor_hla: "Donor’s HLA typing",
    donor_age: "Donor’s age",
    recipient: "Recipient’s id",
    recipient_blood: "Recipient’s blood group",
    unacceptable: "Unacceptable antigens",
    cpra: "cPRA",
    registered: "Date of registration",
    also_accepts: "Other blood groups accepted",
    paired_recipient: "Donor’s own recipient, in a list of donations",
    score: "Score of a donation",
  },
  "List of pairs": {
    a: "One person",
    b: "The other person",
    probability: "Chance of success",
    weight: "What a match is worth",
  },
};

export function columnWords(column: string): string | undefined {
  return Object.values(COLUMNS).find((words) => column in words)?.[column];
}
